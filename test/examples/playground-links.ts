import { deflateSync } from 'node:zlib';

/**
 * As version 1 wrote it; never regenerate it. At speed 2 from (−1.2, 0.2), round a drawn disk of radius 0.5 at the
 * origin, to a disk of radius 0.4 at (1.2, 0).
 */
export const VERSION_1_LINK =
  '#v1.eJytkkGO2zAMRa8i_FVbMK6TJrMQOpueoCi6C7yQbU5MRJYMSY5jZHL3Qo4z7QG6Iynpk_9RN8SGHUPfkCRZhsYvP7pWGdVKPINwFtdCI7BpOhDMlSP08QZn-nz7CoL1EwdobHYgjMOwJDlu2NqY4xKEgYP4VhroN2MjE4JJWSEOzK36osYr7vShO_8_3Rn3itBz7KBR-2yA0JlebPJOjIMGCOIkibHQ6ObBp09XtVHbYkdq_qw2qiz2ua93Kfh85328khrnd_X9VW1BaCWmMdTGNfyQO_lF64nN1zGZxq6HbTCTuNMDZPKL4op75VvStiIMXlzK6bGksqJjWRyorKpssZUxQpfFNnsbTDA9Jw7xw_er2quvKsNKsgAdZM1bPgXOlW8gxKbj5bib6yBths4XXuBmts6E4KcfJn-Bla4JQS7G_l5U11rvw-LsTrgIT_k39b5nl_KEB4Jpgo953LxG6C0hpmVJx01GXBa7iiDxpzRnbqFTGJkQvZW_bWczQW_K4oUwSGq6rLw_EN6Cz20eT9bZnulj5Y-4_tdDCn6sLT8L9_sfPFbugg';

export const linkTo = (content) => `#v1.${deflateSync(JSON.stringify(content)).toString('base64url')}`;
