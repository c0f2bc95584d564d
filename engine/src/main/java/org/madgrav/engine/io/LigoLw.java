package org.madgrav.engine.io;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.commons.lang3.StringUtils;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * A document of LIGO Light Weight XML, perhaps gzipped, as igwn-ligolw and its forerunners write it. Neither its DTD
 * nor anything else outside the file is fetched.
 */
public final class LigoLw {
    private static final int MAX_TAGS = 1 << 17;
    private static final int MAX_DEPTH = 32;
    private static final int MAX_CELLS = 1 << 22;

    private final Path file;
    private final Document document;

    public LigoLw(Path file) {
        this.file = file;
        String text = TextFiles.readString(file).strip();
        if (text.contains("<!ENTITY") || text.contains("<!ATTLIST")) {
            throw refusal("declares XML entities or attributes of its own, which are not read");
        }
        if (StringUtils.countMatches(text, '<') > MAX_TAGS) {
            throw refusal("has more tags than the limit of " + MAX_TAGS);
        }
        try {
            document = parser().parse(new InputSource(new StringReader(text)));
        } catch (SAXException | IOException e) {
            throw refusal("is damaged or truncated (" + e.getMessage() + ")");
        }
    }

    private static DocumentBuilder parser() {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
            factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "");
            factory.setAttribute("jdk.xml.maxElementDepth", Integer.toString(MAX_DEPTH));
            DocumentBuilder parser = factory.newDocumentBuilder();
            // Without a handler, the parser prints each error as well as throwing it.
            parser.setErrorHandler(new DefaultHandler());
            return parser;
        } catch (ParserConfigurationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The elements with this tag, at any depth. */
    public List<Element> elements(String tag) {
        NodeList found = document.getElementsByTagName(tag);
        return IntStream.range(0, found.getLength())
                .mapToObj(i -> (Element) found.item(i))
                .toList();
    }

    public static List<Element> children(Element parent, String tag) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(node -> node instanceof Element && node.getNodeName().equals(tag))
                .map(Element.class::cast)
                .toList();
    }

    /** An element's name without its kind or prefixes: "segment" for "segmentgroup:segment:table". */
    public static String name(Element element) {
        String name = element.getAttribute("Name").replaceFirst(":(table|param|array)$", "");
        return name.substring(name.lastIndexOf(':') + 1);
    }

    /** The value of the Param of this name directly inside an element. */
    public static Optional<String> param(Element parent, String name) {
        return children(parent, "Param").stream()
                .filter(param -> name(param).equals(name))
                .findFirst()
                .map(param -> param.getTextContent().strip());
    }

    public List<String> tableNames() {
        return elements("Table").stream().map(LigoLw::name).distinct().toList();
    }

    /** Passes on each row of the tables of this name, as cells by the name of their column. A null is an empty cell. */
    public void forEachRow(String tableName, Consumer<Map<String, String>> action) {
        for (Element table : elements("Table").stream()
                .filter(one -> name(one).equals(tableName))
                .toList()) {
            List<String> columns =
                    children(table, "Column").stream().map(LigoLw::name).toList();
            List<String> cells = cells(table);
            // A stream that ends in a delimiter has an empty last cell, which is a null if the last row needs one.
            int left = columns.isEmpty() ? -1 : cells.size() % columns.size();
            if (left != 0 && !(left == 1 && cells.get(cells.size() - 1).isEmpty())) {
                throw refusal("has a " + tableName + " table whose cells do not fill whole rows");
            }
            for (int first = 0; first + columns.size() <= cells.size() - left; first += columns.size()) {
                Map<String, String> row = new HashMap<>();
                for (int column = 0; column < columns.size(); column++) {
                    row.put(columns.get(column), cells.get(first + column));
                }
                action.accept(row);
            }
        }
    }

    /** The cells of the Stream of a Table or Array, without their quotes. */
    public List<String> cells(Element parent) {
        List<String> cells = new ArrayList<>();
        for (Element stream : children(parent, "Stream")) {
            String delimiter = stream.hasAttribute("Delimiter") ? stream.getAttribute("Delimiter") : ",";
            if (stream.getAttribute("Type").equals("Remote")
                    || !stream.getAttribute("Encoding").matches("|Text")
                    || delimiter.length() != 1) {
                throw refusal("has a stream that is remote, binary or base64; only local text is read");
            }
            split(stream.getTextContent().strip(), delimiter.charAt(0), cells);
        }
        return cells;
    }

    private void split(String text, char delimiter, List<String> cells) {
        boolean blanks = Character.isWhitespace(delimiter);
        var cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '"') {
                quoted = !quoted;
            } else if (quoted) {
                cell.append(c == '\\' && i + 1 < text.length() ? text.charAt(++i) : c);
            } else if (blanks
                    ? Character.isWhitespace(c) && !Character.isWhitespace(text.charAt(i - 1))
                    : c == delimiter) {
                add(cell, cells);
            } else {
                cell.append(c);
            }
        }
        if (quoted) {
            throw refusal("has a string without its closing quote");
        }
        if (!text.isEmpty()) {
            add(cell, cells);
        }
    }

    private void add(StringBuilder cell, List<String> cells) {
        if (cells.size() == MAX_CELLS) {
            throw refusal("has a stream of more cells than the limit of " + MAX_CELLS);
        }
        cells.add(cell.toString().strip());
        cell.setLength(0);
    }

    public double number(String text) {
        try {
            // C writes these two in lower case, which Java does not read.
            return Double.parseDouble(text.replace("inf", "Infinity").replace("nan", "NaN"));
        } catch (NumberFormatException e) {
            throw refusal("has " + InputFiles.quote(text) + " in place of a number");
        }
    }

    /** The cause continues "is LIGO_LW XML that". */
    public BadInputException refusal(String cause) {
        return new BadInputException(file, "is LIGO_LW XML that " + cause);
    }
}
