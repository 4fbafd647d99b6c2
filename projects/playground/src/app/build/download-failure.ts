/** The library words this error for the site's developer, so a visitor needs other words. */
export const isDownloadFailure = (error: Error): boolean => error.name === 'AssetError';
