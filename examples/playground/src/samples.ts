const files = import.meta.glob<string>("../samples/*.pl", { query: "?raw", import: "default", eager: true });

/** The first line of a sample is a comment that starts with its title. */
export const samples: { title: string; source: string }[] = Object.values(files).map((source) => ({
  title: /^# ([^:]+)/.exec(source)?.[1] ?? "Sample",
  source,
}));
