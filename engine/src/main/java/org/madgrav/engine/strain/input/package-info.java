/** Many files as one stream of strain for each detector, with data quality applied. */
package org.madgrav.engine.strain.input;
