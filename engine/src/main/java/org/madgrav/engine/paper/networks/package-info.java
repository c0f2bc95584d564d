/** The paper's networks: their weights, the files that they come in, and their forward passes on the CPU. */
package org.madgrav.engine.paper.networks;
