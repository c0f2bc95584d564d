/** The noise that any profile trains on. */
package org.madgrav.engine.training;
