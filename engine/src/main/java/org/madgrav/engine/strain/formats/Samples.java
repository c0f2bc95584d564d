package org.madgrav.engine.strain.formats;

/** Random access to a stored array of numbers. Holds no open file, and is safe to read from many threads. */
public interface Samples {
    void read(long first, double[] into, int offset, int count);
}
