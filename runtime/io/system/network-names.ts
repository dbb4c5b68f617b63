import { errno } from "../../host/errno.ts";
import { files, machine, processes } from "../../host/platform.ts";
import { readWholeFile } from "../../host/whole-file.ts";
import { toCharacters, toInteger } from "../../values/convert.ts";
import { fail } from "../../values/errors.ts";
import { isWide } from "../../values/text.ts";
import { type Context, LIST, type Result, type Value } from "../../values/value.ts";
import { unavailable } from "../handles/operands.ts";
import { childStatus } from "../handles/standard.ts";
import { exportedEnvironment } from "../processes/environment.ts";
import { formatAddress, parseAddress, parseAddress6 } from "./addresses.ts";

type Database = "hosts" | "networks" | "protocols" | "services";

/** A line of a database: its name, its aliases, and the values that follow those in a list. */
interface Entry {
  name: string;
  aliases: string[];
  details: Value[];
}

const [AF_INET, AF_INET6] = [2, 10];
const HOST_NOT_FOUND = 1;

const READERS: Record<Database, (first: string, second: string) => [name: string, ...details: Value[]]> = {
  hosts(text, name) {
    const address = parseAddress(text) ?? parseAddress6(text) ?? "";
    return [name, address.length === 4 ? AF_INET : AF_INET6, address.length, address];
  },
  networks: (name, number) => [
    name,
    AF_INET,
    [0, 1, 2, 3].reduce((sum, at) => sum * 256 + +(number.split(".")[at] ?? 0), 0),
  ],
  protocols: (name, number) => [name, Number(number)],
  services: (name, port) => [name, Number.parseInt(port, 10), port.replace(/.*\//, "")],
};

function entriesIn(database: Database, text: string): Entry[] {
  return text.split("\n").flatMap((line) => {
    const [first, second, ...aliases] = line.replace(/#.*/, "").match(/\S+/g) ?? [];
    if (first === undefined || second === undefined) return [];
    const [name, ...details] = READERS[database](first, second);
    return { name, aliases, details };
  });
}

function entriesOf(database: Database): Entry[] {
  const { number } = errno;
  const text = readWholeFile(files, `/etc/${database}`) ?? "";
  errno.number = number;
  return entriesIn(database, text);
}

/** In scalar context, the detail with the index `scalar`, or without one the name. */
function report(context: Context, entry: Entry | undefined, scalar?: number): Result {
  if (context === LIST) return entry ? [entry.name, entry.aliases.join(" "), ...entry.details] : [];
  return scalar === undefined ? entry?.name : entry?.details[scalar];
}

function named(database: Database, name: string): Entry[] {
  return entriesOf(database).filter((entry) => entry.name === name || entry.aliases.includes(name));
}

/** Node resolves names only asynchronously, so the system's resolver is asked through `getent`. */
function askResolver(table: string, key: string, operation: string): string {
  const command = { program: "getent", arguments: ["getent", "--", table, key], environment: exportedEnvironment() };
  const ended = machine.hasProcesses ? processes.run({ ...command, channels: [] }, true) : undefined;
  return ended?.output ?? unavailable(operation, "beyond /etc/hosts it needs the getent program");
}

/** A host with all its IPv4 addresses. */
export function findHost(name: string, operation: string): Entry | undefined {
  const literal = parseAddress(name);
  if (literal) return { name, aliases: [], details: [AF_INET, 4, literal] };
  const isVersion4 = (entry: Entry): boolean => entry.details[0] === AF_INET;
  let entries = named("hosts", name.toLowerCase()).filter(isVersion4);
  if (entries.length === 0 && /^\w[\w.-]*$/.test(name)) {
    const answer = askResolver("ahostsv4", name, operation);
    const official = /STREAM +(\S+)/.exec(answer)?.[1] ?? name;
    entries = entriesIn("hosts", answer.replace(/ .*/g, ` ${official}`));
  }
  const addresses = new Set(entries.map((entry) => entry.details[2]));
  return entries[0] && { ...entries[0], details: [AF_INET, 4, ...addresses] };
}

/** A failure leaves its reason in `$?`. */
function reportHost(context: Context, host: Entry | undefined, scalar?: number): Result {
  if (!host) childStatus.value = HOST_NOT_FOUND;
  return report(context, host, scalar);
}

export function gethostbyname(context: Context, name: Value): Result {
  return reportHost(context, findHost(toCharacters(name, "gethostbyname"), "gethostbyname"), 2);
}

export function gethostbyaddr(context: Context, packed: Value, family: Value): Result {
  const address = toCharacters(packed, "gethostbyaddr");
  if (isWide(address)) fail("Wide character in gethostbyaddr");
  const size = { [AF_INET]: 4, [AF_INET6]: 16 }[toInteger(family, "gethostbyaddr")];
  if (address.length !== size) return reportHost(context, undefined);
  const listed = entriesOf("hosts").find((entry) => entry.details[2] === address);
  return reportHost(
    context,
    listed ?? entriesIn("hosts", askResolver("hosts", formatAddress(address), "gethostbyaddr"))[0],
  );
}

export function getnetbyname(context: Context, name: Value): Result {
  return report(context, named("networks", toCharacters(name, "getnetbyname"))[0], 1);
}

export function getnetbyaddr(context: Context, address: Value, family: Value): Result {
  const wanted = [family, address].map((value) => toInteger(value, "getnetbyaddr")).join();
  return report(
    context,
    entriesOf("networks").find(({ details }) => details.join() === wanted),
  );
}

export function getprotobyname(context: Context, name: Value): Result {
  return report(context, named("protocols", toCharacters(name, "getprotobyname"))[0], 0);
}

export function getprotobynumber(context: Context, number: Value): Result {
  const wanted = toInteger(number, "getprotobynumber");
  return report(
    context,
    entriesOf("protocols").find(({ details }) => details[0] === wanted),
  );
}

/** An empty protocol stands for any. */
function serviceOver(protocol: Value, services: Entry[]): Entry | undefined {
  const wanted = toCharacters(protocol ?? "");
  return services.find(({ details }) => wanted === "" || details[1] === wanted);
}

export function getservbyname(context: Context, name: Value, protocol: Value): Result {
  return report(context, serviceOver(protocol, named("services", toCharacters(name, "getservbyname"))), 0);
}

export function getservbyport(context: Context, port: Value, protocol: Value): Result {
  const wanted = toInteger(port, "getservbyport");
  return report(
    context,
    serviceOver(
      protocol,
      entriesOf("services").filter(({ details }) => details[0] === wanted),
    ),
  );
}

/** What the `get...ent` functions have yet to give. */
const cursors: Partial<Record<Database, Entry[]>> = {};

function nextEntry(context: Context, database: Database): Result {
  return report(context, (cursors[database] ??= entriesOf(database)).shift());
}

export function gethostent(context: Context): Result {
  return nextEntry(context, "hosts");
}

export function getnetent(context: Context): Result {
  return nextEntry(context, "networks");
}

export function getprotoent(context: Context): Result {
  return nextEntry(context, "protocols");
}

export function getservent(context: Context): Result {
  return nextEntry(context, "services");
}

export function sethostent(_stayOpen?: Value): Value {
  return delete cursors.hosts;
}

export function setnetent(_stayOpen?: Value): Value {
  return delete cursors.networks;
}

export function setprotoent(_stayOpen?: Value): Value {
  return delete cursors.protocols;
}

export function setservent(_stayOpen?: Value): Value {
  return delete cursors.services;
}

export { sethostent as endhostent, setnetent as endnetent, setprotoent as endprotoent, setservent as endservent };
