package org.madgrav.engine.gwosc;

import org.jspecify.annotations.Nullable;

/**
 * An event as one catalogue lists it. Masses are in the source frame. What the catalogue does not give is null.
 *
 * @param catalog such as GWTC-3-confident
 * @param gps the merger, which catalogues give to a tenth of a second
 */
public record CatalogEvent(
        String name,
        int version,
        String catalog,
        double gps,
        @Nullable Double mass1Solar,
        @Nullable Double mass2Solar,
        @Nullable Double networkSnr,
        @Nullable Double distanceMpc,
        @Nullable Double farPerYear,
        @Nullable Double pAstro) {

    /** The catalogue of events from a table that names none. */
    static final String USERS_LIST = "user";

    /** False for marginal, auxiliary and preliminary lists, and for events that only other groups claim. */
    public boolean confident() {
        return catalog.matches("GWTC(-[\\d.]+)?(-confident)?|.*_Discovery_Papers|" + USERS_LIST)
                || isGwtcEventInIasList();
    }

    /**
     * GWOSC added the IAS group's O3a results as new versions of the events that GWTC already had, so a list with the
     * last version of each event shows them only under IAS-O3a. All but one of those are confident in GWTC-2.1.
     */
    boolean isGwtcEventInIasList() {
        return catalog.equals("IAS-O3a") && version > 1 && !name.equals("GW190909_114149");
    }

    /** The name by which the server knows this version. */
    public String id() {
        return name + "-v" + version;
    }
}
