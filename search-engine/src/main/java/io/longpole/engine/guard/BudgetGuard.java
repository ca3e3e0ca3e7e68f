package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.guard.CallResult.Failure;
import io.longpole.engine.store.Account;
import io.longpole.engine.store.Charge;
import io.longpole.engine.store.Reservation;
import io.longpole.engine.store.SpendStore;
import io.longpole.engine.store.SpendStore.Counter;
import io.longpole.engine.time.Scheduler;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Counts the fee of each attempt. Under a budget, the fee is reserved first, and the attempt is made only if the store has
 * said yes. The fee of an attempt that never reaches the resource is refunded.
 */
final class BudgetGuard implements Guard {
    private final Function<Invocation, Charge> charges;
    private final SpendStore spend;
    private final Scheduler scheduler;
    private final Guard next;

    BudgetGuard(Function<Invocation, Charge> charges, SpendStore spend, Scheduler scheduler, Guard next) {
        this.charges = charges;
        this.spend = spend;
        this.scheduler = scheduler;
        this.next = next;
    }

    @Override
    public CompletableFuture<CallResult> call(Invocation call) {
        Charge charge = charges.apply(call);
        Optional<Account> budgeted = charge.budgeted();
        if (budgeted.isEmpty()) {
            spend.add(Counter.CHARGED, charge);
            return attempt(call, charge);
        }
        return reserve(call, charge).thenCompose(reservation -> {
            if (reservation instanceof Reservation.Granted) {
                return attempt(call, charge);
            }
            if (reservation instanceof Reservation.OverBudget over) {
                return refuse(
                        over.account(), "for the " + over.account().period().label() + " is spent");
            }
            if (reservation instanceof Reservation.Paused paused) {
                return paused.left().compareTo(call.queueTimeLeft()) < 0
                        ? scheduler.after(paused.left()).thenCompose(over -> call(call))
                        : refuse(budgeted.get(), "is being restored in Redis");
            }
            return refuse(budgeted.get(), "cannot be checked, since Redis is out of reach");
        });
    }

    private CompletableFuture<Reservation> reserve(Invocation call, Charge charge) {
        if (call.redis.isSpent()) {
            return completedFuture(new Reservation.Unknown());
        }
        CompletableFuture<Reservation> sent = spend.reserve(charge);
        CompletableFuture<Reservation> inTime = call.redis.read(sent, new Reservation.Unknown());
        var unused = sent.thenAcceptBoth(inTime, (given, heard) -> {
            if (given instanceof Reservation.Granted && heard instanceof Reservation.Unknown) {
                spend.add(Counter.REFUNDED, charge);
            }
        });
        return inTime;
    }

    private CompletableFuture<CallResult> attempt(Invocation call, Charge charge) {
        return next.call(call).thenApply(result -> {
            if (result instanceof CallResult.Failed failed && !failed.kind().mayHaveArrived()) {
                spend.add(Counter.REFUNDED, charge);
            }
            return result;
        });
    }

    private static CompletableFuture<CallResult> refuse(Account account, String why) {
        return completedFuture(new CallResult.Failed(
                account.kind() == Account.Kind.CLIENT ? Failure.CLIENT_BUDGET : Failure.RESOURCE_BUDGET,
                "the %s's budget %s".formatted(account.kind().label(), why)));
    }
}
