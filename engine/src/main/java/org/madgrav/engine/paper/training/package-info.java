/** Trains the paper's networks on noise and injections that have passed through the search's own front end. */
package org.madgrav.engine.paper.training;
