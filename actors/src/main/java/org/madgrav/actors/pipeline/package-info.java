/** The supervised stages that score strain and run blocks of work. */
package org.madgrav.actors.pipeline;
