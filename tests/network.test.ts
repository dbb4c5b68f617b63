import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { build } from "./harness/cases.ts";
import { node, pl2js, ROOT } from "./harness/processes.ts";
import { project } from "./harness/projects.ts";

const cwd = project({
  "tiny.pl": String.raw`
    use HTTP::Tiny;
    my $http = HTTP::Tiny->new(SSL_options => { SSL_cert_file => 'client.pem' });
    for my $response (map($http->post($_, { content => 'x' x 300_000 }), $ARGV[0], @ARGV), HTTP::Tiny->new(verify_SSL => 0)->get($ARGV[2])) {
        print "$response->{status} ", $response->{content} =~ s/.*[:] ?|\n//gr, "\n";
    }
    $SIG{ALRM} = sub { die "interrupted\n" };
    alarm 1;
    print $http->get("$ARGV[0]silent")->{content};`,
  "lwp.pl": String.raw`
    use LWP::UserAgent;
    my $agent = LWP::UserAgent->new(ssl_opts => { SSL_ca_file => 'authority.pem', SSL_cert_file => 'client.pem' });
    print $_->code, ' ', $_->is_success ? $_->content : $_->message =~ /\((.*)\)/, "\n" for map $agent->post($_, Content => 'x' x 300_000), @ARGV;`,
});

/** A file with a key and its certificate. */
function certificate(file, name, issuer) {
  const path = `${file}.pem`;
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${path} -out ${path} -subj /CN=${name}`;
  const signing = issuer ? ["-CA", issuer] : [];
  execFileSync("openssl", [...words.split(" "), "-addext", `subjectAltName=DNS:${name}`, ...signing], {
    cwd,
    stdio: "ignore",
  });
  return readFileSync(join(cwd, path));
}

const ca = certificate("authority", "authority.test");
certificate("client", "client.test", "authority.pem");

/** It answers with the size of the body, the client's name, and how many requests the connection has had. */
function serve(pem) {
  const options = { key: pem, cert: pem, ca, requestCert: true, rejectUnauthorized: false };
  const server = createServer(options, async (request, response) => {
    const { socket } = request;
    socket.requests = (socket.requests ?? 0) + 1;
    const size = Buffer.concat(await request.toArray()).length;
    if (request.url !== "/silent")
      response.end(`${size} ${socket.getPeerCertificate().subject?.CN} ${socket.requests}`);
  });
  afterAll(() => server.close().closeAllConnections());
  return new Promise((resolve) =>
    server.listen(0, "127.0.0.1", () => resolve(`https://localhost:${server.address().port}/`)),
  );
}

const urls = await Promise.all(
  [
    certificate("good", "localhost", "authority.pem"),
    certificate("misnamed", "elsewhere.test", "authority.pem"),
    certificate("untrusted", "localhost"),
  ].map(serve),
);
const env = { SSL_CERT_FILE: "authority.pem", no_proxy: "localhost" };
const REFUSALS = ["hostname verification failed", "certificate verify failed"];
const BY_TINY = {
  stdout: `200 300000 client.test 1\n200 300000 client.test 2\n599 ${REFUSALS[0]}\n599 ${REFUSALS[1]}\n200 0 undefined 1\ninterrupted\n`,
  stderr: "",
  status: 0,
};

test.concurrent("a bundle with HTTP::Tiny needs no other file, and verifies servers unasked", async () => {
  await build(join(cwd, "tiny.pl"), { bundle: true, systemLib: false, output: join(cwd, "tiny.mjs") });
  expect(readFileSync(join(cwd, "tiny.mjs"), "utf8")).not.toContain("posix_spawn");
  expect(await node(["tiny.mjs", ...urls], { cwd, env })).toEqual(BY_TINY);
});

test.concurrent("HTTP::Tiny does the same in a process that has forked", async () => {
  expect(await pl2js(["-e", "fork || exit; wait; do './tiny.pl'", ...urls], { cwd, env })).toEqual(BY_TINY);
});

test.concurrent("LWP works through the installed IO::Socket::SSL", async () => {
  expect(await pl2js(["lwp.pl", ...urls], { cwd, env })).toEqual({
    stdout: `200 300000 client.test 1\n500 ${REFUSALS[0]}\n500 ${REFUSALS[1]}\n`,
    stderr: "",
    status: 0,
  });
});

test.concurrent.for(["http-client", "socket-objects"])("%s gives what perl does, on our own modules", async (name) => {
  const folder = join(ROOT, "fixtures/network");
  const stdout = readFileSync(join(folder, `${name}.out`), "latin1");
  expect(await pl2js(["--no-system-lib", `${name}.pl`], { cwd: folder })).toEqual({ stdout, stderr: "", status: 0 });
});
