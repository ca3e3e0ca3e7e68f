package io.longpole.broker.page;

import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.settings.Settings;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import jakarta.inject.Singleton;
import java.time.Clock;

/**
 * Renders the search page.
 *
 * <p>One response serves browsers with and without JavaScript, from one search. The top of the page leaves first. Each
 * time that more is known, a preview follows in an inert {@code <template>}, which the page's script shows. The finished
 * answer comes last, as plain markup.
 */
@Singleton
public class SearchPage {
    /** Where the frame is cut. No user's text can look like it, since that is escaped. */
    private static final String GAP = "<!-- answer -->";

    private final boolean takesBangs;
    private final String version;
    private final Clock clock;

    @CheckedTemplate(basePath = "page")
    static final class Templates {
        private Templates() {}

        static native TemplateInstance frame(FrameView frame);

        static native TemplateInstance answer(AnswerView answer);
    }

    SearchPage(Settings settings, Assets assets, Clock clock) {

        this.takesBangs = settings.search().bangs();
        this.version = assets.version();
        this.clock = clock;
    }

    /** The page before any search. */
    public String start(SearchForm form) {
        return frame(form, "");
    }

    /** The page for a search that was not made. */
    public String refusal(SearchForm form, String reason) {
        return frame(form, reason);
    }

    public Parts of(SearchForm form, SearchRequest search) {
        return new Parts(form, search);
    }

    private String frame(SearchForm form, String refusal) {
        return Templates.frame(FrameView.of(form, takesBangs, refusal, version)).render();
    }

    /** The page of one search: its top, any number of previews, and the rest. */
    public final class Parts {
        private final SearchForm form;
        private final SearchRequest search;
        private final String frame;

        private Parts(SearchForm form, SearchRequest search) {
            this.form = form;
            this.search = search;
            this.frame = frame(form, "");
        }

        public String whole(SearchResponse reply) {
            return top() + rest(reply);
        }

        public String top() {
            return frame.substring(0, frame.indexOf(GAP));
        }

        public String preview(SearchResponse soFar) {
            return "<template>" + answer(soFar) + "</template><search-progress></search-progress>";
        }

        public String rest(SearchResponse reply) {
            return answer(reply) + frame.substring(frame.indexOf(GAP) + GAP.length());
        }

        private String answer(SearchResponse reply) {
            return Templates.answer(AnswerView.of(form, search, reply, clock.millis()))
                    .render();
        }
    }
}
