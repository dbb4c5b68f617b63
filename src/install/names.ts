// How CPAN names modules and the releases of distributions.

export const MODULE_NAME = /^[A-Za-z_]\w*(?:::\w+)*$/;

const ARCHIVE = /\.(?:tar\.gz|tgz|tar\.bz2|tbz|zip)$/;

/** A path that stays within the folder that it is taken from, on every system. */
export function isContained(path: string): boolean {
  return !/^\/|^[A-Za-z]:|[\\\0]/.test(path) && !path.split("/").includes("..");
}

/** A release's path under `authors/id`, from that or from the short form `AUTHOR/Name-1.0.tar.gz`. */
export function releasePath(spelling: string): string {
  if (!ARCHIVE.test(spelling) || !spelling.includes("/") || !isContained(spelling))
    throw new Error(`"${spelling}" is not the path of a release, such as AUTHOR/Name-1.0.tar.gz`);
  return /^\w\/[\w-]{2}\//.test(spelling) ? spelling : `${spelling[0]}/${spelling.slice(0, 2)}/${spelling}`;
}

/** `Name-1.0` */
export function releaseName(path: string): string {
  return path.replace(/.*\//, "").replace(ARCHIVE, "");
}

/** What all the releases of a distribution share: `Name`. */
export function distributionName(path: string): string {
  return releaseName(path).replace(/[-_.]v?\d[\w.]*(?:-(?:TRIAL|RC)\d*)?$/, "");
}
