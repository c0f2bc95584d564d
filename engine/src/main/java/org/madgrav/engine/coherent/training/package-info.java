/** Trains the coherent profile: events from slides and from injections, and the boosted trees that tell them apart. */
package org.madgrav.engine.coherent.training;
