package io.longpole.input.settings;

import io.longpole.input.text.TimeColumn.DateOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The log from which a static policy is filled, and how it is warmed. What is empty is found from the log itself.
 *
 * @param brokerUrl where the manager sends the warming requests
 * @param perSecond how many it sends at most; with 0, the cache fills only as users ask
 */
public record TrainingSettings(
        Path log,
        Optional<String> format,
        Optional<Charset> encoding,
        Optional<String> queryField,
        Optional<String> timeField,
        Optional<DateOrder> dateOrder,
        Optional<String> brokerUrl,
        double perSecond) {

    static Optional<TrainingSettings> read(Section training, Path folder) {
        training.allow(
                "log", "log-format", "encoding", "query-field", "time-field", "date-order", "broker-url", "rate");
        Optional<String> brokerUrl = training.optional("broker-url", ApiReader::baseUrl);
        Optional<Path> log = training.keys().isEmpty()
                ? training.optional("log", folder::resolve)
                : Optional.of(training.required("log", folder::resolve));
        return log.map(file -> new TrainingSettings(
                file,
                training.optional("log-format", text -> text),
                training.optional("encoding", TrainingSettings::charset),
                training.optional("query-field", text -> text),
                training.optional("time-field", text -> text),
                training.optional("date-order", Values.oneOf(DateOrder.class)),
                brokerUrl,
                training.optional("rate", Values.number(0, 1_000)).orElse(2.0)));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Values.expected("an encoding such as utf-8, windows-1252 or gbk", name);
        }
    }
}
