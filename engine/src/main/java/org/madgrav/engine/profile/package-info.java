/** What a search method must provide. Everything above this package runs any profile alike. */
package org.madgrav.engine.profile;
