/** Of the recordings that are read. */
export const AUDIO_EXTENSIONS = [
  ...'wav wave bwf rf64 aif aiff aifc au snd sph nist wv1 wv2 flac mp3 mp2 ogg oga opus'.split(' '),
  ...'m4a m4b m4v mp4 mov 3gp 3gpp webm mkv mka'.split(' '),
];

/** Of those that are refused. They are looked at too, so that the user hears why. */
export const OTHER_MEDIA_EXTENSIONS =
  'aac ac3 amr ape asf avi caf dss ds2 flv m2ts mpeg mpg mts mxf ogv ra rm shn spx vob w64 wma wmv wv'.split(' ');

export const VIDEO_EXTENSIONS = 'm4v mp4 mov 3gp 3gpp webm mkv asf avi flv m2ts mpeg mpg mts mxf ogv vob wmv'.split(
  ' ',
);
