import { enableEncodings } from "../../io/streams/encoding-layer.ts";
import { setVersion } from "../../native/pragma.ts";

export default function load(): void {
  enableEncodings();
  setVersion("PerlIO::encoding", "0.30");
}
