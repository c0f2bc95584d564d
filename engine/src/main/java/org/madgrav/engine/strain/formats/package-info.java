/** Readers of HDF5, frame and text files of strain. */
package org.madgrav.engine.strain.formats;
