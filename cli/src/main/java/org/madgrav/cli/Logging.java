package org.madgrav.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.status.NopStatusListener;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Sends the log to standard error. It is set up in code, since reading logback's XML would slow every start. */
public final class Logging extends ContextAwareBase implements Configurator {
    private static final String LEVEL = "MADGRAV_LOG";

    /** Messages quote file names, which must not steer the terminal. */
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x1f\\x7f-\\x9f]");

    private static final class Lines extends AppenderBase<ILoggingEvent> {
        @Override
        protected void append(ILoggingEvent event) {
            String line = "madgrav: "
                    + CONTROL.matcher(String.valueOf(event.getFormattedMessage()))
                            .replaceAll(" ") + "\n";
            String trace = ThrowableProxyUtil.asString(event.getThrowableProxy());
            System.err.writeBytes((line + trace).getBytes(StandardCharsets.UTF_8));
            System.err.flush();
        }
    }

    @Override
    public ExecutionStatus configure(LoggerContext loggers) {
        loggers.getStatusManager().add(new NopStatusListener());
        if (System.getProperty("logback.configurationFile") != null) {
            return ExecutionStatus.INVOKE_NEXT_IF_ANY;
        }
        Lines lines = new Lines();
        lines.setContext(loggers);
        lines.start();
        Logger root = loggers.getLogger(Logger.ROOT_LOGGER_NAME);
        root.setLevel(Level.OFF);
        root.addAppender(lines);
        loggers.getLogger("akka").setLevel(Level.ERROR);
        loggers.getLogger("org.madgrav")
                .setLevel(Level.toLevel(System.getProperty(LEVEL, System.getenv(LEVEL)), Level.INFO));
        return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
    }
}
