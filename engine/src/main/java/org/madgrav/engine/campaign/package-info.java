/** Injections through a finished search, for its efficiency, VT and p_astro. */
package org.madgrav.engine.campaign;
