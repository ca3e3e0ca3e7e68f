package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.longpole.broker.connector.XmlScanner.Element;
import io.longpole.broker.connector.XmlScanner.TextStyle;
import io.longpole.engine.upstream.CallException;
import io.longpole.input.settings.RequestForm;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Reads RSS or Atom as an array of items, so that it is mapped like any JSON. An item has the plain text of each of its
 * elements, under the element's name with its prefix. Its {@code link} and {@code thumbnail} are found wherever the
 * dialect keeps them.
 */
final class FeedReader {
    private static final String ATOM = "http://www.w3.org/2005/Atom";
    private static final Set<String> ROOTS = Set.of("rss", "feed", "RDF");
    private static final Set<String> ITEMS = Set.of("item", "entry");
    private static final Set<String> MEDIA_PARENTS = Set.of("media:group", "media:content");

    /** An item's own elements, those of a media:group, and those of a media:content in that. */
    private static final int MAX_ITEM_DEPTH = 3;

    private final XmlScanner xml;
    private final ArrayNode items = JsonNodeFactory.instance.arrayNode();

    /**
     * What an element inherits.
     *
     * @param base makes a link absolute, and does no work for the many elements that have none
     * @param atomPrefix the one that stands for Atom, with its colon
     */
    private record Scope(UnaryOperator<String> base, String atomPrefix) {
        Scope enter(Element element) {
            String prefix = atomPrefix;
            for (Map.Entry<String, String> attribute : element.attributes().entrySet()) {
                if (attribute.getKey().startsWith("xmlns:")
                        && attribute.getValue().equals(ATOM)) {
                    prefix = attribute.getKey().substring("xmlns:".length()) + ':';
                }
            }
            String ownBase = element.attribute("xml:base");
            return new Scope(ownBase.isEmpty() ? base : link -> Urls.resolve(base.apply(ownBase), link), prefix);
        }

        String nameOf(Element element) {
            return element.name().startsWith(atomPrefix) ? element.localName() : element.name();
        }
    }

    private FeedReader(XmlScanner xml) {
        this.xml = xml;
    }

    static JsonNode read(HttpReply reply) {
        var xml = new XmlScanner(FeedCharset.decode(reply.content(), reply.charsetLabel()));
        Element root = xml.root();
        if (!ROOTS.contains(root.localName())) {
            throw new CallException(
                    root.name().equalsIgnoreCase("html")
                            ? "the reply is a web page, not an RSS or Atom feed"
                            : "the reply is not an RSS or Atom feed");
        }
        String url = Urls.baseOf(reply.url());
        var reader = new FeedReader(xml);
        reader.readItems(root, new Scope(link -> Urls.resolveWithoutSecrets(url, link), "atom:").enter(root), true);
        return reader.items;
    }

    /** Goes on to the end even once there are enough items, since a feed that breaks off is no answer. */
    private void readItems(Element parent, Scope scope, boolean isRoot) {
        for (Element child = xml.nextChild(parent); child != null; child = xml.nextChild(parent)) {
            if (isItem(child)) {
                readItem(child, scope);
            } else if (isRoot && child.localName().equalsIgnoreCase("channel")) {
                readItems(child, scope.enter(child), false);
            } else if (isRoot && !xml.isAtText()) {
                readWrappedItems(child, scope.enter(child));
            } else {
                xml.skip(child);
            }
        }
    }

    /** Some feeds have another name for their channel. The element may as well be a field with faulty HTML in it. */
    private void readWrappedItems(Element wrapper, Scope scope) {
        for (Element child = xml.nextChild(wrapper, FeedReader::isItem);
                child != null;
                child = xml.nextChild(wrapper, FeedReader::isItem)) {
            readItem(child, scope);
        }
    }

    private static boolean isItem(Element element) {
        return ITEMS.contains(element.localName());
    }

    private void readItem(Element element, Scope scope) {
        if (items.size() >= RequestForm.MAX_PAGE_SIZE) {
            xml.skip(element);
            return;
        }
        var item = new FeedItem();
        readElements(element, scope.enter(element), item, 1);
        item.offerLink(FeedItem.Rank.OTHER, scope.base(), element.attribute("rdf:about"));
        items.add(item.toJson());
    }

    private void readElements(Element parent, Scope outer, FeedItem item, int depth) {
        for (Element child = xml.nextChild(parent); child != null; child = xml.nextChild(parent)) {
            if (!item.admitsElement()) {
                xml.skip(child);
                continue;
            }
            Scope scope = outer.enter(child);
            String name = scope.nameOf(child);
            offerLinksOf(child, name, scope.base(), item);
            if (MEDIA_PARENTS.contains(name) && depth < MAX_ITEM_DEPTH) {
                readElements(child, scope, item, depth + 1);
            } else if (name.equals("link")) {
                String text = xml.text(child, TextStyle.PLAIN);
                offerAlternate(child, child.attribute("href").isEmpty() ? text : "", scope.base(), item);
            } else if (item.has(name)) {
                xml.skip(child);
            } else if (name.equals("guid")) {
                item.addGuid(
                        xml.text(child, TextStyle.PLAIN),
                        !child.attribute("isPermaLink").equalsIgnoreCase("false"),
                        scope.base());
            } else {
                String type = typeOf(child);
                item.add(name, FeedText.plain(name, type, xml.text(child, FeedText.styleOf(name, type))));
            }
        }
    }

    /** Those that the element has in its attributes. */
    private static void offerLinksOf(Element element, String name, UnaryOperator<String> base, FeedItem item) {
        String type = typeOf(element);
        boolean isImage =
                type.startsWith("image/") || element.attribute("medium").equals("image");
        String relation = element.attribute("rel");
        String url = element.attribute(element.attributes().containsKey("href") ? "href" : "url");
        switch (name.equals("link") && relation.equals("enclosure") ? "enclosure" : name) {
            case "link" -> offerAlternate(element, url, base, item);
            case "media:thumbnail" -> item.offerThumbnail(FeedItem.Rank.BEST, base, url);
            case "itunes:image" -> item.offerThumbnail(FeedItem.Rank.OTHER, base, url);
            case "media:content" -> item.offerThumbnail(FeedItem.Rank.OTHER, base, isImage ? url : "");
            case "enclosure" -> {
                if (isImage) {
                    item.offerThumbnail(FeedItem.Rank.BEST, base, url);
                } else {
                    item.offerLink(FeedItem.Rank.LAST_RESORT, base, url);
                }
            }
            default -> {}
        }
    }

    private static void offerAlternate(Element link, String url, UnaryOperator<String> base, FeedItem item) {
        String relation = link.attribute("rel");
        if (relation.isEmpty() || relation.equals("alternate")) {
            String type = typeOf(link);
            boolean isPage = type.isEmpty() || type.contains("html");
            item.offerLink(isPage ? FeedItem.Rank.BEST : FeedItem.Rank.OTHER, base, url);
        }
    }

    private static String typeOf(Element element) {
        return element.attribute("type").toLowerCase(Locale.ROOT);
    }
}
