/** The run folder, and the strain and method that a run was made with. */
package org.madgrav.engine.run;
