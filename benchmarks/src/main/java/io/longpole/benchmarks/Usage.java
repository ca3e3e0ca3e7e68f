package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Rig;

/** What a server, Redis and the manager have used: so far, or for one request. */
record Usage(double serverMicros, double redisMicros, double managerMicros, double redisBytes, double lookUps) {
    /** The metric that counts a broker's calls to its resources. */
    static final String CALLS = "longpole_resource_calls_seconds_count";

    static final String SEARCHES = "longpole_requests_seconds_count";

    static Usage soFar(Rig rig, ChildProcess server, ChildProcess manager) {
        return new Usage(
                server.cpuMicros(),
                rig.redis().cpuMicros(),
                manager.cpuMicros(),
                rig.info("total_net_input_bytes:") + rig.info("total_net_output_bytes:"),
                rig.info("cmdstat_hmget:calls="));
    }

    Usage perRequestSince(Usage before, long requests) {
        return new Usage(
                (serverMicros - before.serverMicros) / requests,
                (redisMicros - before.redisMicros) / requests,
                (managerMicros - before.managerMicros) / requests,
                (redisBytes - before.redisBytes) / requests,
                (lookUps - before.lookUps) / requests);
    }

    double micros() {
        return serverMicros + redisMicros + managerMicros;
    }
}
