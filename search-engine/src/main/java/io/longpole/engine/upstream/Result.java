package io.longpole.engine.upstream;

/** One result of one resource. What the resource did not say is empty. */
public record Result(
        String url, String title, String content, String thumbnail, String published, ResultDetails details) {
    public Result(String url, String title, String content, String thumbnail, String published) {
        this(url, title, content, thumbnail, published, ResultDetails.NONE);
    }
}
