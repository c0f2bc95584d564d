package org.madgrav.engine.io;

import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import java.util.Optional;

/** Reads the attributes of HDF5 nodes. */
public final class HdfAttributes {
    private HdfAttributes() {}

    /** Empty unless the node has this attribute and it is one finite number. */
    public static Optional<Double> number(Node node, String name) {
        Attribute attribute = node.getAttributes().get(name);
        return attribute != null && attribute.getData() instanceof Number value
                ? Optional.of(value.doubleValue()).filter(Double::isFinite)
                : Optional.empty();
    }
}
