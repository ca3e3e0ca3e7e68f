package io.longpole.core.policy;

/** What a {@link QueryTable} holds: anything that is kept about one query. */
abstract class TrackedQuery {
    final long id;

    TrackedQuery(long id) {
        this.id = id;
    }
}
