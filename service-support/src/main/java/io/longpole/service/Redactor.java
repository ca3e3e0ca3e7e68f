package io.longpole.service;

import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.trace.ReadWriteSpan;
import io.opentelemetry.sdk.trace.ReadableSpan;
import io.opentelemetry.sdk.trace.SpanProcessor;
import jakarta.inject.Singleton;
import java.util.Set;

/**
 * Blanks the text with which a span starts, but for attributes known to be harmless. The stock instrumentation records
 * URLs, which hold queries and at times a resource's key. What it adds later is a status, a route and a type of error.
 */
@Singleton
class Redactor implements SpanProcessor {
    private static final Set<String> HARMLESS =
            Set.of("http.request.method", "http.route", "url.scheme", "server.address", "network.protocol.version");

    @Override
    public void onStart(Context parent, ReadWriteSpan span) {
        span.getAttributes().forEach((key, value) -> {
            if (value instanceof String && !HARMLESS.contains(key.getKey())) {
                span.setAttribute(key.getKey(), "REDACTED");
            }
        });
    }

    @Override
    public boolean isStartRequired() {
        return true;
    }

    @Override
    public void onEnd(ReadableSpan span) {}

    @Override
    public boolean isEndRequired() {
        return false;
    }
}
