declare module '*.wgsl' {
  const shader: import('./gpu/shader.js').Shader;
  export default shader;
}
