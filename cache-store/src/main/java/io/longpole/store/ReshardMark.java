package io.longpole.store;

import java.util.Optional;

/**
 * What stands in place of the shard count while a store is resharded. It matches no service's count, so their scripts refuse
 * to run.
 *
 * @param span how many shards may hold queries
 * @param run tells one run from another, so that a new one stops the old
 */
record ReshardMark(int span, int target, String run) {
    static Optional<ReshardMark> decode(String layout) {
        String[] words = layout.split(":", -1);
        return layout.matches("resharding:\\d{1,3}:\\d{1,3}:\\w+")
                ? Optional.of(new ReshardMark(Integer.parseInt(words[1]), Integer.parseInt(words[2]), words[3]))
                : Optional.empty();
    }

    String encode() {
        return "resharding:" + span + ":" + target + ":" + run;
    }
}
