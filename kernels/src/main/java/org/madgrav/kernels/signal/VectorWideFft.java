package org.madgrav.kernels.signal;

import static org.madgrav.kernels.Lanes.DOUBLES;

import jdk.incubator.vector.DoubleVector;

/** A row's eight numbers fill one vector or several. */
public final class VectorWideFft extends WideFft {
    private static final int LANES = DOUBLES.length();

    public VectorWideFft(int length) {
        super(length);
    }

    @Override
    void multiply(double[] rows, double[] factors, int from, int to) {
        if (ColdStart.takes(to - from)) {
            super.multiply(rows, factors, from, to);
            return;
        }
        for (int i = from * WIDTH; i != to * WIDTH; i += LANES) {
            int at = FIRST + i + (i & -WIDTH);
            DoubleVector re = DoubleVector.fromArray(DOUBLES, rows, at);
            DoubleVector im = DoubleVector.fromArray(DOUBLES, rows, at + WIDTH);
            DoubleVector cos = DoubleVector.fromArray(DOUBLES, factors, at);
            DoubleVector sin = DoubleVector.fromArray(DOUBLES, factors, at + WIDTH);
            re.mul(cos).sub(im.mul(sin)).intoArray(rows, at);
            re.mul(sin).add(im.mul(cos)).intoArray(rows, at + WIDTH);
        }
    }

    @Override
    void radix4(double[] rows, int from, int to, int quarter) {
        if (ColdStart.takes(to - from)) {
            super.radix4(rows, from, to, quarter);
        } else {
            join(rows, from / 4 * WIDTH, to / 4 * WIDTH, quarter, roots, points / (2 * quarter));
        }
    }

    private static void join(double[] rows, int from, int to, int quarter, double[] roots, int rootStep) {
        int gap = quarter * ROW;
        for (int i = from; i != to; i += LANES) {
            int butterfly = i / WIDTH;
            int j = butterfly & (quarter - 1);
            int a = FIRST + (4 * (butterfly - j) + j) * ROW + (i & (WIDTH - 1));
            int root = j * rootStep;
            DoubleVector re = DoubleVector.fromArray(DOUBLES, rows, a + gap);
            DoubleVector im = DoubleVector.fromArray(DOUBLES, rows, a + gap + WIDTH);
            DoubleVector cos = DoubleVector.broadcast(DOUBLES, roots[2 * root]);
            DoubleVector sin = DoubleVector.broadcast(DOUBLES, roots[2 * root + 1]);
            DoubleVector bRe = re.mul(cos).sub(im.mul(sin));
            DoubleVector bIm = re.mul(sin).add(im.mul(cos));
            re = DoubleVector.fromArray(DOUBLES, rows, a + 2 * gap);
            im = DoubleVector.fromArray(DOUBLES, rows, a + 2 * gap + WIDTH);
            cos = DoubleVector.broadcast(DOUBLES, roots[root]);
            sin = DoubleVector.broadcast(DOUBLES, roots[root + 1]);
            DoubleVector cRe = re.mul(cos).sub(im.mul(sin));
            DoubleVector cIm = re.mul(sin).add(im.mul(cos));
            re = DoubleVector.fromArray(DOUBLES, rows, a + 3 * gap);
            im = DoubleVector.fromArray(DOUBLES, rows, a + 3 * gap + WIDTH);
            cos = DoubleVector.broadcast(DOUBLES, roots[3 * root]);
            sin = DoubleVector.broadcast(DOUBLES, roots[3 * root + 1]);
            DoubleVector dRe = re.mul(cos).sub(im.mul(sin));
            DoubleVector dIm = re.mul(sin).add(im.mul(cos));
            re = DoubleVector.fromArray(DOUBLES, rows, a);
            im = DoubleVector.fromArray(DOUBLES, rows, a + WIDTH);
            DoubleVector evenRe = re.add(bRe);
            DoubleVector evenIm = im.add(bIm);
            DoubleVector oddRe = cRe.add(dRe);
            DoubleVector oddIm = cIm.add(dIm);
            evenRe.add(oddRe).intoArray(rows, a);
            evenIm.add(oddIm).intoArray(rows, a + WIDTH);
            evenRe.sub(oddRe).intoArray(rows, a + 2 * gap);
            evenIm.sub(oddIm).intoArray(rows, a + 2 * gap + WIDTH);
            evenRe = re.sub(bRe);
            evenIm = im.sub(bIm);
            oddRe = cRe.sub(dRe);
            oddIm = cIm.sub(dIm);
            evenRe.add(oddIm).intoArray(rows, a + gap);
            evenIm.sub(oddRe).intoArray(rows, a + gap + WIDTH);
            evenRe.sub(oddIm).intoArray(rows, a + 3 * gap);
            evenIm.add(oddRe).intoArray(rows, a + 3 * gap + WIDTH);
        }
    }
}
