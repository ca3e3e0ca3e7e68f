/** What has lately happened in the cache. Each shard's manager leaves notes in the store, which any manager adds up. */
@NullMarked
package io.longpole.manager.activity;

import org.jspecify.annotations.NullMarked;
