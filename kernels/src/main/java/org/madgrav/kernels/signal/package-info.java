/** Fourier transforms, filters and correlations, each in a plain and a vector form. */
package org.madgrav.kernels.signal;
