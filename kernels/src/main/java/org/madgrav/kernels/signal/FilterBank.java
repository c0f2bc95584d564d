package org.madgrav.kernels.signal;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Filters among which a {@link BankScan} seeks the loudest. Shared between threads. */
public final class FilterBank {
    final List<BandFilter> filters;
    private @Nullable List<FilterGroup> groups;

    public FilterBank(List<BandFilter> filters) {
        this.filters = List.copyOf(filters);
    }

    /** Made when first wanted, since a short search does without. */
    synchronized List<FilterGroup> groups() {
        if (groups == null) {
            groups = FilterGroup.among(filters);
        }
        return groups;
    }
}
