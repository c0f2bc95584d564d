package org.madgrav.engine.followup;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.GZIPOutputStream;
import nom.tam.fits.BasicHDU;
import nom.tam.fits.BinaryTable;
import nom.tam.fits.BinaryTableHDU;
import nom.tam.fits.Fits;
import nom.tam.fits.Header;
import nom.tam.fits.NullDataHDU;
import nom.tam.util.FitsOutputStream;
import org.madgrav.engine.strain.GpsTime;

/** A {@link SkyMap} as the gzipped FITS table that healpy and ligo.skymap read. The same map always gives the same bytes. */
public final class SkyMapFile {
    public static final String FOLDER = "skymaps";
    public static final String SUFFIX = ".fits.gz";

    private static final int FORMAT_VERSION = 1;

    /** The Modified Julian Date of GPS 0. */
    private static final int GPS_EPOCH_MJD = 44_244;

    private SkyMapFile() {}

    public static byte[] bytes(SkyMap map, String id) {
        BinaryTableHDU table =
                BinaryTable.fromColumnMajor(new Object[] {map.probabilities}).toHDU();
        table.setColumnName(0, "PROB", "probability of each pixel");
        Header header = table.getHeader();
        header.addValue("TUNIT1", "pix-1", "");
        header.addValue("PIXTYPE", "HEALPIX", "");
        header.addValue("ORDERING", "RING", "");
        header.addValue("COORDSYS", "C", "equatorial");
        header.addValue("NSIDE", Healpix.NSIDE, "");
        header.addValue("FIRSTPIX", 0, "");
        header.addValue("LASTPIX", Healpix.PIXELS - 1, "");
        header.addValue("INDXSCHM", "IMPLICIT", "");
        header.addValue("OBJECT", id, "the candidate");
        header.addValue("INSTRUME", "H1,L1", "");
        header.addValue("DATE-OBS", GpsTime.utcToMillisecond(map.gps).replace("Z", ""), "UTC");
        header.addValue("MJD-OBS", GPS_EPOCH_MJD + (map.gps - (double) GpsTime.leapSeconds(map.gps)) / 86_400, "UTC");
        header.addValue("CREATOR", "madgrav", "");
        header.addValue("FMTVERS", FORMAT_VERSION, "version of this file's format");
        BasicHDU<?> primary = new NullDataHDU();
        // The library's own comment holds the time of writing.
        primary.getHeader().getCard("SIMPLE").setComment("");

        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Fits fits = new Fits();
                FitsOutputStream out = new FitsOutputStream(new GZIPOutputStream(bytes))) {
            fits.addHDU(primary);
            fits.addHDU(table);
            fits.write(out);
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
        return bytes.toByteArray();
    }
}
