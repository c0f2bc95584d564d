/** Convolutions and their gradients, each in a plain and a vector form. */
package org.madgrav.kernels.conv;
