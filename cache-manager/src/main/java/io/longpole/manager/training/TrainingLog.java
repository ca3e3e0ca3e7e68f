package io.longpole.manager.training;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.Training;
import io.longpole.engine.request.QueryKeys;
import io.longpole.engine.store.QueryKey;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.TrainingSettings;
import io.longpole.input.settings.Values;
import io.longpole.service.Form;
import io.longpole.simulator.log.LogFormat;
import io.longpole.simulator.log.LogOptions;
import io.longpole.simulator.log.LogReader;
import io.longpole.simulator.log.LoggedRequest;
import io.longpole.simulator.log.QueryLog;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * A training log, under the ids that its queries have in the store.
 *
 * @param byShard each shard's own queries
 * @param searches for each query, the query string that asks a broker for it
 */
record TrainingLog(List<Training> byShard, Map<Long, String> searches) {
    private static final Logger LOG = Logger.getLogger(TrainingLog.class);
    private static final String SETTINGS = "longpole.cache.training.";

    static TrainingLog read(
            TrainingSettings settings,
            boolean foldCase,
            List<ResourceSettings> resources,
            CostModel costs,
            int shards) {
        QueryLog log = readLog(settings, foldCase);
        List<Training.Builder> builders =
                Stream.generate(() -> Training.builder(costs)).limit(shards).toList();
        var searches = new HashMap<Long, String>();
        for (LoggedRequest request : log.requests()) {
            for (QueryKey key : keysOf(request, resources)) {
                long query = key.id().number();
                builders.get(key.id().shardAmong(shards)).add(query, request.timeMillis());
                searches.putIfAbsent(query, key.description());
            }
        }
        LOG.infof("The training log has %d requests for %d queries", log.size(), searches.size());
        if (log.provenance().skippedRows() > 0) {
            LOG.warnf(
                    "%d rows of the training log were skipped; 'longpole inspect' shows why",
                    log.provenance().skippedRows());
        }
        return new TrainingLog(builders.stream().map(Training.Builder::build).toList(), searches);
    }

    private static QueryLog readLog(TrainingSettings settings, boolean foldCase) {
        try {
            var options = new LogOptions(
                    settings.format().map(Values.oneOf(LogFormat.class)).orElse(null),
                    settings.encoding().orElse(null),
                    settings.queryField().orElse(null),
                    settings.timeField().orElse(null),
                    settings.dateOrder().orElse(null),
                    foldCase);
            return LogReader.read(settings.log(), options, requests -> {});
        } catch (IllegalArgumentException e) {
            throw new BadInputException(SETTINGS + "log-format: " + e.getMessage(), e);
        } catch (BadInputException e) {
            // The reader names the flag that would settle a doubt, and each flag is a setting of the same name.
            String message = String.valueOf(e.getMessage())
                    .replaceAll("--(log-format|encoding|query-field|time-field|date-order)", SETTINGS + "$1:");
            throw new BadInputException(SETTINGS + "log: " + message, e);
        }
    }

    private static List<QueryKey> keysOf(LoggedRequest request, List<ResourceSettings> resources) {
        Form form = Form.of(request.parameters());
        var parameters = new HashMap<String, String>();
        form.names().forEach(name -> parameters.put(name, form.get(name).orElse("")));
        return resources.stream()
                .map(resource -> QueryKeys.narrowedTo(resource, parameters))
                .distinct()
                .map(own -> new QueryKey(request.query(), own))
                .toList();
    }
}
