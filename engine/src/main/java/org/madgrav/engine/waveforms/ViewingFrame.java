package org.madgrav.engine.waveforms;

/**
 * A binary's orientation in the frame whose z axis is the total angular momentum J and whose xz plane holds the line
 * of sight. All angles are in radians, at the reference frequency.
 *
 * @param thetaJn the angle between J and the line of sight
 * @param orbitAzimuth the azimuth α of the orbit's axis about J
 * @param orbitalPhase the orbital phase in the co-precessing frame
 * @param skyRotation the angle from this frame's polarisation axes to those of the {@link Binary}
 */
record ViewingFrame(double thetaJn, double orbitAzimuth, double orbitalPhase, double skyRotation) {
    private static final double PARALLEL = 1e-12;

    static ViewingFrame of(Binary binary, double orbitalMomentum) {
        double sightAzimuth = Math.PI / 2 - binary.phase();
        Vector3 sight = Vector3.towards(binary.inclination(), sightAzimuth);
        Vector3 skyAxis = Vector3.towards(binary.inclination() - Math.PI / 2, sightAzimuth);

        Vector3 total = binary.totalSpin().plus(new Vector3(0, 0, orbitalMomentum));
        boolean aligned = total.lengthInPlane() < PARALLEL;
        double polar = Math.atan2(total.lengthInPlane(), total.z());
        double azimuth = aligned ? sightAzimuth : Math.atan2(total.y(), total.x());
        Vector3 z = Vector3.towards(polar, azimuth);
        Vector3 normal = z.cross(sight);
        Vector3 y = normal.length() < PARALLEL
                ? Vector3.towards(Math.PI / 2, azimuth + Math.PI / 2)
                : normal.times(1 / normal.length());
        Vector3 x = y.cross(z);

        return new ViewingFrame(
                Math.atan2(normal.length(), z.dot(sight)),
                aligned ? Math.PI : Math.atan2(y.z(), x.z()),
                -azimuth,
                Math.atan2(skyAxis.dot(y.cross(sight)), -skyAxis.dot(y)));
    }
}
