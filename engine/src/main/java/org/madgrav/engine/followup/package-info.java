/** Where and what a candidate is, and what the data around it were like. Nothing here changes a rank or a rate. */
package org.madgrav.engine.followup;
