/** The coherent profile's stages: one chirplet fitted to both detectors, and what it leaves. See docs/coherent.md. */
package org.madgrav.engine.coherent;
