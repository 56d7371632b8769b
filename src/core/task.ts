// What all long work takes: a way to cancel it, and to hear of its progress.

export interface Progress {
  phase: 'download' | 'decode' | 'compute' | 'layout' | 'bundle' | 'scales' | 'tiles';
  /** Bytes while downloading; otherwise any unit of work. */
  loaded: number;
  /** Unknown when a server gives no length. */
  total: number | undefined;
}

export interface TaskOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** For work on a backend. */
export interface RunOptions extends TaskOptions {
  /** Set if more frames are about to follow. The run may then end once a device that keeps up has accepted it. */
  isHurried?: boolean;
}
