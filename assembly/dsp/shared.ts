// Static memory for state that is never live at the same time. Each user checks that it fits.

/** For the working of one step, which must call no other user of it meanwhile. */
export const SCRATCH_BYTES = 240;
export const SCRATCH = memory.data(SCRATCH_BYTES, 4);

/** The default detector's templates, or all of Beliaev's state. */
export const DETECTOR_BYTES = 1152;
export const DETECTOR = memory.data(DETECTOR_BYTES, 4);

/** The ring of the 250 Hz converter's frames, or the filters that take that converter's place. */
export const SLOW_SOURCE_BYTES = 384;
export const SLOW_SOURCE = memory.data(SLOW_SOURCE_BYTES, 4);
