/** The published method: an autoencoder and CNNs on Q-transform tiles. */
package org.madgrav.engine.paper;
