package org.madgrav.actors.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.typed.javadsl.Behaviors;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.madgrav.engine.settings.Settings;

class MemberTest {
    @Test
    @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void leavingDoesNotWaitForEverForAnActorThatCannotStop() throws Exception {
        int port;
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        CountDownLatch stuck = new CountDownLatch(1);
        CountDownLatch freed = new CountDownLatch(1);
        Settings settings = Settings.defaults().with("cluster.coordinator.port", port);
        try (Member member = new Member(ClusterSettings.from(settings, true), "cluster.coordinator.port")) {
            member.spawn(Behaviors.setup(context -> {
                stuck.countDown();
                freed.await();
                return Behaviors.stopped();
            }));
            stuck.await();
            member.leave(Duration.ofMillis(200));
            assertThat(member.isGone()).isFalse();
            freed.countDown();
        }
    }
}
