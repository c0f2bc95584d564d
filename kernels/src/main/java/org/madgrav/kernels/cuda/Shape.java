package org.madgrav.kernels.cuda;

/** A batch of feature maps, in the order in which they lie in memory. */
public record Shape(int pictures, int channels, int height, int width) {
    Shape withChannels(int others) {
        return new Shape(pictures, others, height, width);
    }

    Shape pooled() {
        return new Shape(pictures, channels, height / 2, width / 2);
    }

    Shape unpooled() {
        return new Shape(pictures, channels, 2 * height, 2 * width);
    }

    int pixels() {
        return height * width;
    }
}
