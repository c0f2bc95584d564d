/** Choosing GPUs, running the networks on them, and checking them against the CPU. */
package org.madgrav.engine.paper.gpu;
