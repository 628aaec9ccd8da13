// Shchepetov's pulse-preserving filter, which runs in the firmware at 250 Hz and at the desk at any rate.

/** Both branches are sincs under Kaiser's window, which reaches this far to either side. */
export const FILTER_HALF_MILLIS = 44;
/** The raw signal's weight fades in and out over this time, at the ends of that reach. */
export const FADE_MILLIS = 16;
/**
 * The raw signal begins to show where the high-pass branch is this many times its median plus the
 * floor, and shows whole at one and a half times that. Six medians are four deviations of noise.
 */
export const NOISE_MEDIANS = 6;
export const FLOOR_MICROVOLTS = 20;
