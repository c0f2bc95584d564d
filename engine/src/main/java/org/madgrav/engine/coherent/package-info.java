/** Our method: one chirplet fitted to both detectors, and ranked by boosted trees. */
package org.madgrav.engine.coherent;
