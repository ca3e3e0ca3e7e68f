package io.longpole.engine.store;

/** Counts the commands that failed. */
public final class CountingListener implements RedisTimeoutBudget.Listener {
    int count;

    @Override
    public void succeeded(boolean isWrite) {}

    @Override
    public void failed(boolean isWrite, Throwable cause) {
        count++;
    }
}
