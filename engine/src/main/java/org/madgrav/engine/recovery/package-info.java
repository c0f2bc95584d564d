/** Injections into a scored run, and what its method makes of them. */
package org.madgrav.engine.recovery;
