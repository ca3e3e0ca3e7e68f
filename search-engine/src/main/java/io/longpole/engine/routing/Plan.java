package io.longpole.engine.routing;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.guard.Resource;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * How one search is to ask its resources. Without a route, it has one tier that waits for all.
 *
 * @param route its name, or empty
 * @param listed those that the reply lists, in the order of the settings; one that is in no tier is not the client's to ask
 * @param tiers their resources are places in that list
 * @param minResults the next tier is asked while there are fewer merged results than this
 * @param waitLimit for all tiers together
 * @param page of the resources' own pages, the one to ask for
 * @param fixedTiers how many tiers are asked whatever they give, since the first page came from them
 */
public record Plan(
        String route,
        List<Resource> listed,
        List<Tier> tiers,
        int minResults,
        Optional<Duration> waitLimit,
        int page,
        OptionalInt fixedTiers) {

    public Plan atPage(int other, OptionalInt tiersOfFirstPage) {
        return new Plan(route, listed, tiers, minResults, waitLimit, other, tiersOfFirstPage);
    }

    /** Those that may be asked, in the order of the settings. */
    public List<Resource> resources() {
        ResourceSet inTiers = ResourceSet.EMPTY;
        for (Tier tier : tiers) {
            inTiers = inTiers.union(tier.resources());
        }
        return at(inTiers);
    }

    /** Those of a tier that have the page. */
    public List<Resource> resourcesOf(Tier tier) {
        return at(tier.resources());
    }

    public boolean hasPage(Resource resource) {
        return page <= resource.settings().api().lastPage();
    }

    /** The index of the tier that has the resource at this place. */
    public int tierAt(int place) {
        for (int index = 0; index < tiers.size(); index++) {
            if (tiers.get(index).resources().contains(place)) {
                return index;
            }
        }
        throw new IllegalArgumentException(listed.get(place).name() + " is in no tier");
    }

    private List<Resource> at(ResourceSet places) {
        return places.size() == listed.size() && page == 1
                ? listed
                : places.stream().mapToObj(listed::get).filter(this::hasPage).toList();
    }
}
