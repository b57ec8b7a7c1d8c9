// The library of WebAuth's makers. Its main file is CommonJS under an ES module's name, which Node.js cannot load.
export { SigningRequest as ProtonRequest } from '@proton/signing-request/lib/proton-signing-request.m.js';
