package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.broker.connector.CallException.Kind;
import io.longpole.input.settings.Sign;
import io.longpole.input.settings.Sign.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Looks in a reply of status 200 for the signs that it is not what it seems. */
final class Signs {
    private final Map<Verdict, List<Sign>> signs;

    Signs(Map<Verdict, List<Sign>> signs) {
        this.signs = signs;
    }

    void refuseFailure(JsonNode reply) {
        refuse(reply, Verdict.LIMITED, Kind.LIMITED, "the reply says that a limit is used up");
        refuse(reply, Verdict.ERROR, Kind.RESOURCE, "the reply reports an error");
        refuse(reply, Verdict.REFUSED, Kind.QUERY, "the reply says that the query could not be answered");
        refuse(reply, Verdict.PARTIAL, Kind.RESOURCE, "the reply is partial");
    }

    boolean saysEmpty(JsonNode reply) {
        return find(reply, Verdict.EMPTY).isPresent();
    }

    private void refuse(JsonNode reply, Verdict verdict, Kind kind, String reason) {
        find(reply, verdict).ifPresent(sign -> {
            throw new CallException(kind, reason + " (" + sign.text() + ")");
        });
    }

    private Optional<Sign> find(JsonNode reply, Verdict verdict) {
        return signs.getOrDefault(verdict, List.of()).stream()
                .filter(sign -> sign.clauses().stream().allMatch(clause -> holds(clause, reply)))
                .findFirst();
    }

    private static boolean holds(Sign.Clause clause, JsonNode reply) {
        JsonNode found = reply.at(clause.pointer());
        return clause.isNegated()
                != (clause.value().isEmpty()
                        ? isSomething(found)
                        : found.asText().equals(clause.value()));
    }

    private static boolean isSomething(JsonNode value) {
        return switch (value.getNodeType()) {
            case BOOLEAN -> value.booleanValue();
            case NUMBER -> value.decimalValue().signum() != 0;
            case STRING -> !value.textValue().isEmpty();
            default -> !value.isEmpty();
        };
    }
}
