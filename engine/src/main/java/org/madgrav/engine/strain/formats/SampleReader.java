package org.madgrav.engine.strain.formats;

/** Random access to a stored array of numbers. Holds no open file, and is safe to read from many threads. */
public interface SampleReader {
    void read(long first, double[] into, int offset, int count);

    static SampleReader of(double[] values) {
        return (first, into, offset, count) -> System.arraycopy(values, (int) first, into, offset, count);
    }
}
