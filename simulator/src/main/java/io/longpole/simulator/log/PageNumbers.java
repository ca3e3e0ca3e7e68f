package io.longpole.simulator.log;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Keeps the pages of one query apart, as a cache does. A first page is the same as none. */
final class PageNumbers {
    /** As {@link Table#key} gives them. */
    static final List<String> PAGE_NAMES =
            List.of("page", "pageno", "pagenumber", "pagenum", "pagenr", "paged", "pg", "p");

    static final List<String> OFFSET_NAMES = List.of("start", "offset", "from", "startindex", "skip");

    private static final Pattern NUMBER = Pattern.compile("\\d{1,6}");

    private final int firstPage;

    /** Pages count from 0 if one of these first values is 0. */
    PageNumbers(Stream<String> sample) {
        this.firstPage = sample.anyMatch("0"::equals) ? 0 : 1;
    }

    static boolean isNumber(String value) {
        return NUMBER.matcher(value).matches();
    }

    /** The parameters of a request with this page and this offset, either of which may be empty. */
    String parametersOf(String page, String offset) {
        if (isNumber(page) && Integer.parseInt(page) > firstPage) {
            return "pageno=" + (Integer.parseInt(page) - firstPage + 1);
        }
        return isNumber(offset) && Integer.parseInt(offset) > 0 ? "start=" + Integer.parseInt(offset) : "";
    }
}
