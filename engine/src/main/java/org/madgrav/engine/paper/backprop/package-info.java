/**
 * Networks that can learn: layers with a backward pass, and Adam. A batch's samples are shared among workers, and
 * everything that they share is summed in the samples' order, so no result depends on the number of threads.
 */
package org.madgrav.engine.paper.backprop;
