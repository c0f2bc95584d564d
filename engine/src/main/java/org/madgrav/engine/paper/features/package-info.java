/** What is measured directly on whitened strain: the spectral centroid, and the coherence between the detectors. */
package org.madgrav.engine.paper.features;
