declare module '*.wgsl' {
  const shader: import('./gpu/shader.js').Shader;
  export default shader;
}

/** A module and all that it imports, bundled into one script. */
declare module '*?source' {
  const source: string;
  export default source;
}

/** Every file that matches a pattern, imported for its effects. */
declare module '*?glob';

declare module '*/sampled-colors.js?evaluated' {
  const sampled: {
    categories: string[];
    viridis: [start: number, steps: string][];
    names: { sampled: string[]; ramps: string[]; palettes: string[] };
  };
  export default sampled;
}

declare module '*/sampled-ramps.js?evaluated' {
  const ramps: Record<string, [start: number, steps: string][]>;
  export default ramps;
}

declare module 'graphology-layout-forceatlas2/iterate.js' {
  /** Moves the nodes once, in place. */
  export default function iterate(
    settings: import('graphology-layout-forceatlas2').ForceAtlas2Settings,
    nodes: Float32Array,
    edges: Float64Array,
  ): void;
}

declare module 'lerc' {
  const Lerc: {
    /** `mask` is 0 for each cell that has no value. */
    decode(
      blob: ArrayBuffer,
      options: { returnPixelInterleavedDims: boolean },
    ): {
      pixels: (Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array)[];
      mask?: Uint8Array | null;
    };
  };
  export default Lerc;
}

declare module 'shpjs' {
  /** A GeoJSON geometry, or null, for each record. */
  export function parseShp(shp: Uint8Array): unknown[];
}
