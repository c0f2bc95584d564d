/** Detectors, GPS times, segments, and the interface through which all strain is read. */
package org.madgrav.engine.strain;
