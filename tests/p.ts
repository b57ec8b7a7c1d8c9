import { explore } from './model/play.js';
const t=Date.now(); const r=await explore(1,8000); console.log(String(r), r.total/(Date.now()-t)*1000);
