package io.longpole.input.settings;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The English names by which Tavily's API knows countries. They are those of its type, read the other way round. */
public final class CountryNames {
    private final Map<String, String> codes = new HashMap<>();

    public CountryNames() {
        Section table = ResourceType.TAVILY
                .defaults(Map.of())
                .items("refinements")
                .section("0")
                .section("values")
                .section("country");
        table.keys().forEach(code -> codes.put(table.required(code, name -> name), code.toUpperCase(Locale.ROOT)));
    }

    /** Its code of ISO 3166. */
    public Optional<String> codeOf(String name) {
        return Optional.ofNullable(codes.get(name.toLowerCase(Locale.ROOT)));
    }
}
