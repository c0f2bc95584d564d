/** Model folders, and the choice of profile. */
package org.madgrav.engine.models;
