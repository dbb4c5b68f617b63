import type { BuiltIn } from "../link/loading/built-in.ts";
import type { Mirror } from "./mirror.ts";
import { distributionName, releaseName, releasePath } from "./names.ts";
import type { Release } from "./release.ts";
import type { Requirement } from "./requirements.ts";
import { satisfies } from "./versions.ts";

/** The perl that pl2js is, and the latest whose language it has. */
const PERL_VERSIONS = ["5.036000", "5.044000"];

export interface Sources {
  mirror: Mirror;
  builtIn(module: string): BuiltIn | undefined;
  /** From the lock file if it is there, and else by fetching it. */
  describe(path: string): Promise<Release>;
}

export interface Resolution {
  releases: Release[];
  warnings: string[];
}

function described({ module, range, by }: Requirement): string {
  return `${module}${range === "0" ? "" : ` ${range}`}${by ? `, which ${by} needs,` : ""}`;
}

function versionIn({ provides }: Release, module: string): string | undefined {
  return Object.hasOwn(provides, module) ? provides[module] : undefined;
}

/** One walk through the requirements. It ends early at a release that is kept from the lock file and proves too old. */
class Walk {
  /** By distribution, since two releases of one cannot be installed together. */
  readonly chosen = new Map<string, Release>();
  readonly warnings = new Set<string>();
  outdated?: Release;
  private readonly pending: Requirement[] = [];

  constructor(
    private readonly sources: Sources,
    private readonly kept: Set<Release>,
  ) {}

  private choose(release: Release): void {
    const name = distributionName(release.path);
    const rival = this.chosen.get(name);
    if (rival?.path === release.path) return;
    if (rival) {
      this.outdated = [rival, release].find((candidate) => this.kept.has(candidate));
      if (this.outdated) return;
      throw new Error(`Both ${releaseName(rival.path)} and ${releaseName(release.path)} are needed`);
    }
    this.chosen.set(name, release);
    const by = releaseName(release.path);
    for (const [module, range] of Object.entries(release.requires)) this.pending.push({ module, range, by });
  }

  /** What cannot be had stops the install if the user asked for it. A release may well do without. */
  private lack(requirement: Requirement, reason: string): void {
    const message = `${described(requirement)} ${reason}`;
    if (!requirement.by) throw new Error(message);
    this.warnings.add(message);
  }

  private async fetchLatest(module: string, requirement: Requirement, ours?: BuiltIn): Promise<void> {
    const { mirror, describe } = this.sources;
    const listing = (await mirror.index()).get(module);
    if (listing && distributionName(listing.path) === "perl")
      return this.lack(requirement, `comes only with perl, and pl2js has ${ours ? ours.version() : "none"}`);
    if (!listing) throw new Error(`${described(requirement)} is not in the index of ${mirror.name}`);
    if (!satisfies(listing.version, requirement.range))
      throw new Error(
        `${described(requirement)} is not in the index, which has ${listing.version}. Name a release by its path`,
      );
    const release = await describe(releasePath(listing.path));
    if (versionIn(release, module) === undefined && release.generators)
      throw new Error(`${described(requirement)} is written by ${release.generators.join(" or ")}, which is not run`);
    // The index knows of packages that have no file of their own, and of versions that are computed.
    release.provides[module] = listing.version;
    this.choose(release);
  }

  private async meet(module: string, requirement: Requirement): Promise<void> {
    const { range } = requirement;
    if (module === "perl") {
      if (!PERL_VERSIONS.some((version) => satisfies(version, range)))
        throw new Error(`${described(requirement)} is not met by pl2js, which follows 5.36 to 5.44`);
      return;
    }
    const ours = this.sources.builtIn(module);
    if (ours && (range === "0" || satisfies(ours.version(), range))) return;
    if (ours && !ours.replaceable) return this.lack(requirement, `cannot replace the ${ours.version()} of pl2js`);
    const release = [...this.chosen.values(), ...this.kept].find((candidate) => versionIn(candidate, module));
    if (!release) return this.fetchLatest(module, requirement, ours);
    if (satisfies(release.provides[module], range)) this.choose(release);
    else if (this.kept.has(release)) this.outdated = release;
    else throw new Error(`${described(requirement)} is not met by ${releaseName(release.path)}`);
  }

  async through(requirements: Requirement[]): Promise<void> {
    for (const { path } of requirements) if (path) this.choose(await this.sources.describe(path));
    this.pending.unshift(...requirements);
    for (const requirement of this.pending) {
      if (this.outdated) return;
      if (requirement.module) await this.meet(requirement.module, requirement);
    }
  }
}

/** The releases that meet the requirements: those of `locked` wherever they do, and else the latest. */
export async function resolve(requirements: Requirement[], locked: Release[], sources: Sources): Promise<Resolution> {
  const pinned = requirements.flatMap(({ path }) => (path ? distributionName(path) : []));
  const kept = new Set(locked.filter(({ path }) => !pinned.includes(distributionName(path))));
  for (;;) {
    const walk = new Walk(sources, kept);
    await walk.through(requirements);
    if (!walk.outdated) return { releases: [...walk.chosen.values()], warnings: [...walk.warnings] };
    kept.delete(walk.outdated);
  }
}
