/** The system's status if the last wait found a child stopped or continued, for which `$?` has 0. */
export const stoppedChild = { status: 0 };
