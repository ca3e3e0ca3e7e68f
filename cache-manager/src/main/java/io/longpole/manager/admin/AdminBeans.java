package io.longpole.manager.admin;

import io.longpole.store.Inspector;
import io.longpole.store.Shards;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** The part of the store that only the manager uses. */
@Singleton
class AdminBeans {
    @Produces
    @Singleton
    Inspector inspector(Shards shards) {
        return new Inspector(shards);
    }
}
