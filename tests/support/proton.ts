// This is WebAuth's own library. Its main file is CommonJS but is named as an ES module, so Node.js cannot load it.
export { SigningRequest as ProtonRequest } from '@proton/signing-request/lib/proton-signing-request.m.js';
