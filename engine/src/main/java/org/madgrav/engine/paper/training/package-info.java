/** What the networks learn from: noise, recorded or simulated, with injections, through the search's own front end. */
package org.madgrav.engine.paper.training;
