SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA released_schema;


SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE released_schema."Author" (
    id text NOT NULL,
    "fullName" text,
    address json NOT NULL,
    "right" bigint NOT NULL,
    "left" bigint NOT NULL,
    rank bigint NOT NULL,
    "createdAt" timestamp with time zone NOT NULL,
    "updatedAt" timestamp with time zone NOT NULL,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema."Doc" (
    id text NOT NULL,
    body text NOT NULL,
    lines json NOT NULL,
    counts json NOT NULL,
    tags json NOT NULL,
    tree json,
    comments json NOT NULL,
    owner text,
    price text NOT NULL,
    legacy bigint,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema."Doc_audience" (
    source text NOT NULL,
    "position" bigint NOT NULL,
    target text NOT NULL
);


CREATE TABLE released_schema."Label" (
    id text NOT NULL,
    text text NOT NULL,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema."Sample" (
    id text NOT NULL,
    string text,
    "int" bigint,
    number double precision,
    "nonFinite" double precision,
    "bigint" bigint,
    "decimal" numeric,
    "boolean" boolean,
    date timestamp with time zone,
    duration double precision,
    bytes bytea,
    word text,
    level bigint,
    mixed jsonb,
    json json,
    object json,
    "array" json,
    tuple json,
    set json,
    map json,
    keyed json,
    "union" json,
    custom json,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema."Scrap" (
    id text NOT NULL,
    note text NOT NULL,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema."Strict" (
    id text NOT NULL,
    string text NOT NULL,
    "int" bigint NOT NULL,
    number double precision NOT NULL,
    "nonFinite" double precision NOT NULL,
    "bigint" bigint NOT NULL,
    "decimal" numeric NOT NULL,
    "boolean" boolean NOT NULL,
    date timestamp with time zone NOT NULL,
    duration double precision NOT NULL,
    bytes bytea NOT NULL,
    word text NOT NULL,
    level bigint NOT NULL,
    mixed jsonb NOT NULL,
    json json,
    object json NOT NULL,
    "array" json NOT NULL,
    tuple json NOT NULL,
    set json NOT NULL,
    map json NOT NULL,
    keyed json NOT NULL,
    "union" json NOT NULL,
    custom json NOT NULL,
    "order by" text NOT NULL,
    _stagekit_order double precision NOT NULL,
    _stagekit_revision bigint NOT NULL
);


CREATE TABLE released_schema._stagekit_commits (
    revision bigint NOT NULL,
    id text NOT NULL,
    "time" text NOT NULL,
    message text,
    author text,
    added bigint NOT NULL,
    updated bigint NOT NULL,
    removed bigint NOT NULL,
    schema_version bigint NOT NULL,
    deltas text NOT NULL
);


CREATE TABLE released_schema._stagekit_meta (
    format bigint NOT NULL,
    min_schema bigint NOT NULL,
    horizon bigint NOT NULL,
    barrier bigint NOT NULL
);


CREATE TABLE released_schema._stagekit_migrations (
    name text NOT NULL,
    "time" text NOT NULL
);


CREATE TABLE released_schema._stagekit_removals (
    model text NOT NULL,
    id text NOT NULL,
    revision bigint NOT NULL
);


CREATE TABLE released_schema._stagekit_schemas (
    version bigint NOT NULL,
    models text NOT NULL
);


INSERT INTO released_schema."Author" VALUES ('c''y 😀', 'Cy', '{"road":"Cy Road","country":"FR"}', 1, 2, 7, '2026-12-21 03:48:03.153+00', '2026-12-21 03:48:03.153+00', 3, 1);
INSERT INTO released_schema."Author" VALUES ('bob', 'Another Bob', '{"road":"Another Bob Road","country":"FR"}', 1, 2, 7, '2026-12-21 03:48:03.196+00', '2026-12-21 03:48:03.196+00', 12, 8);
INSERT INTO released_schema."Author" VALUES ('ann', 'Bob', '{"road":"High Street","country":"DE"}', 10, 20, 1, '2026-12-21 03:48:03.152+00', '2026-12-21 03:48:03.318+00', 1, 16);


INSERT INTO released_schema."Doc" VALUES ('large', 'Sentence 0. Sentence 1. Sentence 2. Sentence 3. Sentence 4. Sentence 5. Sentence 6. Sentence 7. Sentence 8. Sentence 9. Sentence 10. Sentence 11. Sentence 12. Sentence 13. Sentence 14. Sentence 15. Sentence 16. Sentence 17. Sentence 18. Sentence 19. Sentence 20. Sentence 21. Sentence 22. Sentence 23. Sentence 24. Sentence 25. Sentence 26. Sentence 27. Sentence 28. Sentence 29. Sentence 30. Sentence 31. Sentence 32. Sentence 33. Sentence 34. Sentence 35. Sentence 36. Sentence 37. Sentence 38. Sentence 39. Sentence 40. Sentence 41. Sentence 42. Sentence 43. Sentence 44. Sentence 45. Sentence 46. Sentence 47. Sentence 48. Sentence 49. Sentence 50. Sentence 51. Sentence 52. Sentence 53. Sentence 54. Sentence 55. Sentence 56. Sentence 57. Sentence 58. Sentence 59. Sentence 60. Sentence 61. Sentence 62. Sentence 63. Sentence 64. Sentence 65. Sentence 66. Sentence 67. Sentence 68. Sentence 69. Sentence 70. Sentence 71. Sentence 72. Sentence 73. Sentence 74. Sentence 75. Sentence 76. Sentence 77. Sentence 78. Sentence 79. Sentence 80. Sentence 81. Sentence 82. Sentence 83. Sentence 84. Sentence 85. Sentence 86. Sentence 87. Sentence 88. Sentence 89. Sentence 90. Sentence 91. Sentence 92. Sentence 93. Sentence 94. Sentence 95. Sentence 96. Sentence 97. Sentence 98. Sentence 99. Sentence 100. Sentence 101. Sentence 102. Sentence 103. Sentence 104. Sentence 105. Sentence 106. Sentence 107. Sentence 108. Sentence 109. Sentence 110. Sentence 111. Sentence 112. Sentence 113. Sentence 114. Sentence 115. Sentence 116. Sentence 117. Sentence 118. Sentence 119. Sentence 120. Sentence 121. Sentence 122. Sentence 123. Sentence 124. Sentence 125. Sentence 126. Sentence 127. Sentence 128. Sentence 129. Sentence 130. Sentence 131. Sentence 132. Sentence 133. Sentence 134. Sentence 135. Sentence 136. Sentence 137. Sentence 138. Sentence 139. Sentence 140. Sentence 141. Sentence 142. Sentence 143. Sentence 144. Sentence 145. Sentence 146. Sentence 147. Sentence 148. Sentence 149. Sentence 1three😀😀😀 Sentence 151. Sentence 152. Sentence 153. Sentence 154. Sentence 155. Sentence 156. Sentence 157. Sentence 158. Sentence 159. Sentence 160. Sentence 161. Sentence 162. Sentence 163. Sentence 164. Sentence 165. Sentence 166. Sentence 167. Sentence 168. Sentence 169. Sentence 170. Sentence 171. Sentence 172. Sentence 173. Sentence 174. Sentence 175. Sentence 176. Sentence 177. Sentence 178. Sentence 179. Sentence 180. Sentence 181. Sentence 182. Sentence 183. Sentence 184. Sentence 185. Sentence 186. Sentence 187. Sentence 188. Sentence 189. Sentence 190. Sentence 191. Sentence 192. Sentence 193. Sentence 194. Sentence 195. Sentence 196. Sentence 197. Sentence 198. Sentence 199. Sentence 200. Sentence 201. Sentence 202. Sentence 203. Sentence 204. Sentence 205. Sentence 206. Sentence 207. Sentence 208. Sentence 209. Sentence 210. Sentence 211. Sentence 212. Sentence 213. Sentence 214. Sentence 215. Sentence 216. Sentence 217. Sentence 218. Sentence 219. Sentence 220. Sentence 221. Sentence 222. Sentence 223. Sentence 224. Sentence 225. Sentence 226. Sentence 227. Sentence 228. Sentence 229. Sentence 230. Sentence 231. Sentence 232. Sentence 233. Sentence 234. Sentence 235. Sentence 236. Sentence 237. Sentence 238. Sentence 239. Sentence 240. Sentence 241. Sentence 242. Sentence 243. Sentence 244. Sentence 245. Sentence 246. Sentence 247. Sentence 248. Sentence 249. Sentence 250. Sentence 251. Sentence 252. Sentence 253. Sentence 254. Sentence 255. Sentence 256. Sentence 257. Sentence 258. Sentence 259. Sentence 260. Sentence 261. Sentence 262. Sentence 263. Sentence 264. Sentence 265. Sentence 266. Sentence 267. Sentence 268. Sentence 269. Sentence 270. Sentence 271. Sentence 272. Sentence 273. Sentence 274. Sentence 275. Sentence 276. Sentence 277. Sentence 278. Sentence 279. Sentence 280. Sentence 281. Sentence 282. Sentence 283. Sentence 284. Sentence 285. Sentence 286. Sentence 287. Sentence 288. Sentence 289. Sentence 290. Sentence 291. Sentence 292. Sentence 293. Sentence 294. Sentence 295. Sentence 296. Sentence 297. Sentence 298. Sentence 299. Sentence 300. Sentence 301. Sentence 302. Sentence 303. Sentence 304. Sentence 305. Sentence 306. Sentence 307. Sentence 308. Sentence 309. Sentence 310. Sentence 311. Sentence 312. Sentence 313. Sentence 314. Sentence 315. Sentence 316. Sentence 317. Sentence 318. Sentence 319. Sentence 320. Sentence 321. Sentence 322. Sentence 323. Sentence 324. Sentence 325. Sentence 326. Sentence 327. Sentence 328. Sentence 329. Sentence 330. Sentence 331. Sentence 332. Sentence 333. Sentence 334. Sentence 335. Sentence 336. Sentence 337. Sentence 338. Sentence 339. Sentence 340. Sentence 341. Sentence 342. Sentence 343. Sentence 344. Sentence 345. Sentence 346. Sentence 347. Sentence 348. Sentence 349. Sentence 350. Sentence 351. Sentence 352. Sentence 353. Sentence 354. Sentence 355. Sentence 356. Sentence 357. Sentence 358. Sentence 359. Sentence 360. Sentence 361. Sentence 362. Sentence 363. Sentence 364. Sentence 365. Sentence 366. Sentence 367. Sentence 368. Sentence 369. Sentence 370. Sentence 371. Sentence 372. Sentence 373. Sentence 374. Sentence 375. Sentence 376. Sentence 377. Sentence 378. Sentence 379. Sentence 380. Sentence 381. Sentence 382. Sentence 383. Sentence 384. Sentence 385. Sentence 386. Sentence 387. Sentence 388. Sentence 389. Sentence 390. Sentence 391. Sentence 392. Sentence 393. Sentence 394. Sentence 395. Sentence 396. Sentence 397. Sentence 398. Sentence 399. Sentence 400. Sentence 401. Sentence 402. Sentence 403. Sentence 404. Sentence 405. Sentence 406. Sentence 407. Sentence 408. Sentence 409. Sentence 410. Sentence 411. Sentence 412. Sentence 413. Sentence 414. Sentence 415. Sentence 416. Sentence 417. Sentence 418. Sentence 419. Sentence 420. Sentence 421. Sentence 422. Sentence 423. Sentence 424. Sentence 425. Sentence 426. Sentence 427. Sentence 428. Sentence 429. Sentence 430. Sentence 431. Sentence 432. Sentence 433. Sentence 434. Sentence 435. Sentence 436. Sentence 437. Sentence 438. Sentence 439. Sentence 440. Sentence 441. Sentence 442. Sentence 443. Sentence 444. Sentence 445. Sentence 446. Sentence 447. Sentence 448. Sentence 449. Sentence 450. Sentence 451. Sentence 452. Sentence 453. Sentence 454. Sentence 455. Sentence 456. Sentence 457. Sentence 458. Sentence 459. Sentence 460. Sentence 461. Sentence 462. Sentence 463. Sentence 464. Sentence 465. Sentence 466. Sentence 467. Sentence 468. Sentence 469. Sentence 470. Sentence 471. Sentence 472. Sentence 473. Sentence 474. Sentence 475. Sentence 476. Sentence 477. Sentence 478. Sentence 479. Sentence 480. Sentence 481. Sentence 482. Sentence 483. Sentence 484. Sentence 485. Sentence 486. Sentence 487. Sentence 488. Sentence 489. Sentence 490. Sentence 491. Sentence 492. Sentence 493. Sentence 494. Sentence 495. Sentence 496. Sentence 497. Sentence 498. Sentence 499. Sentence 500. Sentence 501. Sentence 502. Sentence 503. Sentence 504. Sentence 505. Sentence 506. Sentence 507. Sentence 508. Sentence 509. Sentence 510. Sentence 511. Sentence 512. Sentence 513. Sentence 514. Sentence 515. Sentence 516. Sentence 517. Sentence 518. Sentence 519. Sentence 520. Sentence 521. Sentence 522. Sentence 523. Sentence 524. Sentence 525. Sentence 526. Sentence 527. Sentence 528. Sentence 529. Sentence 530. Sentence 531. Sentence 532. Sentence 533. Sentence 534. Sentence 535. Sentence 536. Sentence 537. Sentence 538. Sentence 539. Sentence 540. Sentence 541. Sentence 542. Sentence 543. Sentence 544. Sentence 545. Sentence 546. Sentence 547. Sentence 548. Sentence 549. Sentence 550. Sentence 551. Sentence 552. Sentence 553. Sentence 554. Sentence 555. Sentence 556. Sentence 557. Sentence 558. Sentence 559. Sentence 560. Sentence 561. Sentence 562. Sentence 563. Sentence 564. Sentence 565. Sentence 566. Sentence 567. Sentence 568. Sentence 569. Sentence 570. Sentence 571. Sentence 572. Sentence 573. Sentence 574. Sentence 575. Sentence 576. Sentence 577. Sentence 578. Sentence 579. Sentence 580. Sentence 581. Sentence 582. Sentence 583. Sentence 584. Sentence 585. Sentence 586. Sentence 587. Sentence 588. Sentence 589. Sentence 590. Sentence 591. Sentence 592. Sentence 593. Sentence 594. Sentence 595. Sentence 596. Sentence 597. Sentence 598. Sentence 599.onetwothree', '["three","two","one","line 0","line 1","line 2","line 3","line 4","line 5","line 6","line 7","line 8","line 9","line 10","line 11","line 12","line 13","line 14","line 15","line 16","line 17","line 18","line 19","line 20","line 21","line 22","line 23","line 24","line 25","line 26","line 27","line 28","line 29","line 30","line 31","line 32","line 33","line 34","line 35","line 36","line 37","line 38","line 39","line 40","line 41","line 42","line 43","line 44","line 45","line 46","line 47","line 48","line 49","line 50","line 51","line 52","line 53","line 54","line 55","line 56","line 57","line 58","line 59","line 60","line 61","line 62","line 63","line 64","line 65","line 66","line 67","line 68","line 69","line 70","line 71","line 72","line 73","line 74","line 75","line 76","line 77","line 78","line 79","line 80","line 81","line 82","line 83","line 84","line 85","line 86","line 87","line 88","line 89","line 90","line 91","line 92","line 93","line 94","line 95","line 96","line 97","three","line 102","line 103","line 104","line 105","line 106","line 107","line 108","line 109","line 110","line 111","line 112","line 113","line 114","line 115","line 116","line 117","line 118","line 119","line 120","line 121","line 122","line 123","line 124","line 125","line 126","line 127","line 128","line 129","line 130","line 131","line 132","line 133","line 134","line 135","line 136","line 137","line 138","line 139","line 140","line 141","line 142","line 143","line 144","line 145","line 146","line 147","line 148","line 149","line 150","line 151","line 152","line 153","line 154","line 155","line 156","line 157","line 158","line 159","line 160","line 161","line 162","line 163","line 164","line 165","line 166","line 167","line 168","line 169","line 170","line 171","line 172","line 173","line 174","line 175","line 176","line 177","line 178","line 179","line 180","line 181","line 182","line 183","line 184","line 185","line 186","line 187","line 188","line 189","line 190","line 191","line 192","line 193","line 194","line 195","line 196","line 197","line 198","line 199","line 200","line 201","line 202","line 203","line 204","line 205","line 206","line 207","line 208","line 209","line 210","line 211","line 212","line 213","line 214","line 215","line 216","line 217","line 218","line 219","line 220","line 221","line 222","line 223","line 224","line 225","line 226","line 227","line 228","line 229","line 230","line 231","line 232","line 233","line 234","line 235","line 236","line 237","line 238","line 239","line 240","line 241","line 242","line 243","line 244","line 245","line 246","line 247","line 248","line 249","line 250","line 251","line 252","line 253","line 254","line 255","line 256","line 257","line 258","line 259","line 260","line 261","line 262","line 263","line 264","line 265","line 266","line 267","line 268","line 269","line 270","line 271","line 272","line 273","line 274","line 275","line 276","line 277","line 278","line 279","line 280","line 281","line 282","line 283","line 284","line 285","line 286","line 287","line 288","line 289","line 290","line 291","line 292","line 293","line 294","line 295","line 296","line 297","line 298","line 299","line 300","line 301","line 302","line 303","line 304","line 305","line 306","line 307","line 308","line 309","line 310","line 311","line 312","line 313","line 314","line 315","line 316","line 317","line 318","line 319","line 320","line 321","line 322","line 323","line 324","line 325","line 326","line 327","line 328","line 329","line 330","line 331","line 332","line 333","line 334","line 335","line 336","line 337","line 338","line 339","line 340","line 341","line 342","line 343","line 344","line 345","line 346","line 347","line 348","line 349","line 350","line 351","line 352","line 353","line 354","line 355","line 356","line 357","line 358","line 359","line 360","line 361","line 362","line 363","line 364","line 365","line 366","line 367","line 368","line 369","line 370","line 371","line 372","line 373","line 374","line 375","line 376","line 377","line 378","line 379","line 380","line 381","line 382","line 383","line 384","line 385","line 386","line 387","line 388","line 389","line 390","line 391","line 392","line 393","line 394","line 395","line 396","line 397","line 398","line 399","line 400","line 401","line 402","line 403","line 404","line 405","line 406","line 407","line 408","line 409","line 410","line 411","line 412","line 413","line 414","line 415","line 416","line 417","line 418","line 419","line 420","line 421","line 422","line 423","line 424","line 425","line 426","line 427","line 428","line 429","line 430","line 431","line 432","line 433","line 434","line 435","line 436","line 437","line 438","line 439","line 440","line 441","line 442","line 443","line 444","line 445","line 446","line 447","line 448","line 449","line 450","line 451","line 452","line 453","line 454","line 455","line 456","line 457","line 458","line 459","line 460","line 461","line 462","line 463","line 464","line 465","line 466","line 467","line 468","line 469","line 470","line 471","line 472","line 473","line 474","line 475","line 476","line 477","line 478","line 479","line 480","line 481","line 482","line 483","line 484","line 485","line 486","line 487","line 488","line 489","line 490","line 491","line 492","line 493","line 494","line 495","line 496","line 497","line 498","line 499"]', '[["key 3",3],["key 4",4],["key 5",5],["key 6",6],["key 7",7],["key 8",8],["key 9",9],["key 10",10],["key 11",11],["key 12",12],["key 13",13],["key 14",14],["key 15",15],["key 16",16],["key 17",17],["key 18",18],["key 19",19],["key 20",20],["key 21",21],["key 22",22],["key 23",23],["key 24",24],["key 25",25],["key 26",26],["key 27",27],["key 28",28],["key 29",29],["key 30",30],["key 31",31],["key 32",32],["key 33",33],["key 34",34],["key 35",35],["key 36",36],["key 37",37],["key 38",38],["key 39",39],["key 40",40],["key 41",41],["key 42",42],["key 43",43],["key 44",44],["key 45",45],["key 46",46],["key 47",47],["key 48",48],["key 49",49],["key 50",50],["key 51",51],["key 52",52],["key 53",53],["key 54",54],["key 55",55],["key 56",56],["key 57",57],["key 58",58],["key 59",59],["key 60",60],["key 61",61],["key 62",62],["key 63",63],["key 64",64],["key 65",65],["key 66",66],["key 67",67],["key 68",68],["key 69",69],["key 70",70],["key 71",71],["key 72",72],["key 73",73],["key 74",74],["key 75",75],["key 76",76],["key 77",77],["key 78",78],["key 79",79],["key 80",80],["key 81",81],["key 82",82],["key 83",83],["key 84",84],["key 85",85],["key 86",86],["key 87",87],["key 88",88],["key 89",89],["key 90",90],["key 91",91],["key 92",92],["key 93",93],["key 94",94],["key 95",95],["key 96",96],["key 97",97],["key 98",98],["key 99",99],["key 100",100],["key 101",101],["key 102",102],["key 103",103],["key 104",104],["key 105",105],["key 106",106],["key 107",107],["key 108",108],["key 109",109],["key 110",110],["key 111",111],["key 112",112],["key 113",113],["key 114",114],["key 115",115],["key 116",116],["key 117",117],["key 118",118],["key 119",119],["key 120",120],["key 121",121],["key 122",122],["key 123",123],["key 124",124],["key 125",125],["key 126",126],["key 127",127],["key 128",128],["key 129",129],["key 130",130],["key 131",131],["key 132",132],["key 133",133],["key 134",134],["key 135",135],["key 136",136],["key 137",137],["key 138",138],["key 139",139],["key 140",140],["key 141",141],["key 142",142],["key 143",143],["key 144",144],["key 145",145],["key 146",146],["key 147",147],["key 148",148],["key 149",149],["key 150",150],["key 151",151],["key 152",152],["key 153",153],["key 154",154],["key 155",155],["key 156",156],["key 157",157],["key 158",158],["key 159",159],["key 160",160],["key 161",161],["key 162",162],["key 163",163],["key 164",164],["key 165",165],["key 166",166],["key 167",167],["key 168",168],["key 169",169],["key 170",170],["key 171",171],["key 172",172],["key 173",173],["key 174",174],["key 175",175],["key 176",176],["key 177",177],["key 178",178],["key 179",179],["key 180",180],["key 181",181],["key 182",182],["key 183",183],["key 184",184],["key 185",185],["key 186",186],["key 187",187],["key 188",188],["key 189",189],["key 190",190],["key 191",191],["key 192",192],["key 193",193],["key 194",194],["key 195",195],["key 196",196],["key 197",197],["key 198",198],["key 199",199],["key 200",200],["key 201",201],["key 202",202],["key 203",203],["key 204",204],["key 205",205],["key 206",206],["key 207",207],["key 208",208],["key 209",209],["key 210",210],["key 211",211],["key 212",212],["key 213",213],["key 214",214],["key 215",215],["key 216",216],["key 217",217],["key 218",218],["key 219",219],["key 220",220],["key 221",221],["key 222",222],["key 223",223],["key 224",224],["key 225",225],["key 226",226],["key 227",227],["key 228",228],["key 229",229],["key 230",230],["key 231",231],["key 232",232],["key 233",233],["key 234",234],["key 235",235],["key 236",236],["key 237",237],["key 238",238],["key 239",239],["key 240",240],["key 241",241],["key 242",242],["key 243",243],["key 244",244],["key 245",245],["key 246",246],["key 247",247],["key 248",248],["key 249",249],["key 250",250],["key 251",251],["key 252",252],["key 253",253],["key 254",254],["key 255",255],["key 256",256],["key 257",257],["key 258",258],["key 259",259],["key 260",260],["key 261",261],["key 262",262],["key 263",263],["key 264",264],["key 265",265],["key 266",266],["key 267",267],["key 268",268],["key 269",269],["key 270",270],["key 271",271],["key 272",272],["key 273",273],["key 274",274],["key 275",275],["key 276",276],["key 277",277],["key 278",278],["key 279",279],["key 280",280],["key 281",281],["key 282",282],["key 283",283],["key 284",284],["key 285",285],["key 286",286],["key 287",287],["key 288",288],["key 289",289],["key 290",290],["key 291",291],["key 292",292],["key 293",293],["key 294",294],["key 295",295],["key 296",296],["key 297",297],["key 298",298],["key 299",299],["one",1],["two",1],["three",1]]', '["tag 3","tag 4","tag 5","tag 6","tag 7","tag 8","tag 9","tag 10","tag 11","tag 12","tag 13","tag 14","tag 15","tag 16","tag 17","tag 18","tag 19","tag 20","tag 21","tag 22","tag 23","tag 24","tag 25","tag 26","tag 27","tag 28","tag 29","tag 30","tag 31","tag 32","tag 33","tag 34","tag 35","tag 36","tag 37","tag 38","tag 39","tag 40","tag 41","tag 42","tag 43","tag 44","tag 45","tag 46","tag 47","tag 48","tag 49","tag 50","tag 51","tag 52","tag 53","tag 54","tag 55","tag 56","tag 57","tag 58","tag 59","tag 60","tag 61","tag 62","tag 63","tag 64","tag 65","tag 66","tag 67","tag 68","tag 69","tag 70","tag 71","tag 72","tag 73","tag 74","tag 75","tag 76","tag 77","tag 78","tag 79","tag 80","tag 81","tag 82","tag 83","tag 84","tag 85","tag 86","tag 87","tag 88","tag 89","tag 90","tag 91","tag 92","tag 93","tag 94","tag 95","tag 96","tag 97","tag 98","tag 99","tag 100","tag 101","tag 102","tag 103","tag 104","tag 105","tag 106","tag 107","tag 108","tag 109","tag 110","tag 111","tag 112","tag 113","tag 114","tag 115","tag 116","tag 117","tag 118","tag 119","tag 120","tag 121","tag 122","tag 123","tag 124","tag 125","tag 126","tag 127","tag 128","tag 129","tag 130","tag 131","tag 132","tag 133","tag 134","tag 135","tag 136","tag 137","tag 138","tag 139","tag 140","tag 141","tag 142","tag 143","tag 144","tag 145","tag 146","tag 147","tag 148","tag 149","tag 150","tag 151","tag 152","tag 153","tag 154","tag 155","tag 156","tag 157","tag 158","tag 159","tag 160","tag 161","tag 162","tag 163","tag 164","tag 165","tag 166","tag 167","tag 168","tag 169","tag 170","tag 171","tag 172","tag 173","tag 174","tag 175","tag 176","tag 177","tag 178","tag 179","tag 180","tag 181","tag 182","tag 183","tag 184","tag 185","tag 186","tag 187","tag 188","tag 189","tag 190","tag 191","tag 192","tag 193","tag 194","tag 195","tag 196","tag 197","tag 198","tag 199","tag 200","tag 201","tag 202","tag 203","tag 204","tag 205","tag 206","tag 207","tag 208","tag 209","tag 210","tag 211","tag 212","tag 213","tag 214","tag 215","tag 216","tag 217","tag 218","tag 219","tag 220","tag 221","tag 222","tag 223","tag 224","tag 225","tag 226","tag 227","tag 228","tag 229","tag 230","tag 231","tag 232","tag 233","tag 234","tag 235","tag 236","tag 237","tag 238","tag 239","tag 240","tag 241","tag 242","tag 243","tag 244","tag 245","tag 246","tag 247","tag 248","tag 249","tag 250","tag 251","tag 252","tag 253","tag 254","tag 255","tag 256","tag 257","tag 258","tag 259","tag 260","tag 261","tag 262","tag 263","tag 264","tag 265","tag 266","tag 267","tag 268","tag 269","tag 270","tag 271","tag 272","tag 273","tag 274","tag 275","tag 276","tag 277","tag 278","tag 279","tag 280","tag 281","tag 282","tag 283","tag 284","tag 285","tag 286","tag 287","tag 288","tag 289","tag 290","tag 291","tag 292","tag 293","tag 294","tag 295","tag 296","tag 297","tag 298","tag 299","one","two","three"]', '{"branches":[{"at":0,"leaf":"green"},{"at":1,"leaf":"green"},{"at":2,"leaf":"green"},{"at":3,"leaf":"green"},{"at":4,"leaf":"green"},{"at":5,"leaf":"green"},{"at":6,"leaf":"green"},{"at":7,"leaf":"green"},{"at":8,"leaf":"green"},{"at":9,"leaf":"green"},{"at":10,"leaf":"green"},{"at":11,"leaf":"green"},{"at":12,"leaf":"green"},{"at":13,"leaf":"green"},{"at":14,"leaf":"green"},{"at":15,"leaf":"green"},{"at":16,"leaf":"green"},{"at":17,"leaf":"green"},{"at":18,"leaf":"green"},{"at":19,"leaf":"green"},{"at":20,"leaf":"three"},{"at":21,"leaf":"green"},{"at":22,"leaf":"green"},{"at":23,"leaf":"green"},{"at":24,"leaf":"green"},{"at":25,"leaf":"green"},{"at":26,"leaf":"green"},{"at":27,"leaf":"green"},{"at":28,"leaf":"green"},{"at":29,"leaf":"green"},{"at":30,"leaf":"green"},{"at":31,"leaf":"green"},{"at":32,"leaf":"green"},{"at":33,"leaf":"green"},{"at":34,"leaf":"green"},{"at":35,"leaf":"green"},{"at":36,"leaf":"green"},{"at":37,"leaf":"green"},{"at":38,"leaf":"green"},{"at":39,"leaf":"green"},{"at":40,"leaf":"green"},{"at":41,"leaf":"green"},{"at":42,"leaf":"green"},{"at":43,"leaf":"green"},{"at":44,"leaf":"green"},{"at":45,"leaf":"green"},{"at":46,"leaf":"green"},{"at":47,"leaf":"green"},{"at":48,"leaf":"green"},{"at":49,"leaf":"green"},{"at":50,"leaf":"green"},{"at":51,"leaf":"green"},{"at":52,"leaf":"green"},{"at":53,"leaf":"green"},{"at":54,"leaf":"green"},{"at":55,"leaf":"green"},{"at":56,"leaf":"green"},{"at":57,"leaf":"green"},{"at":58,"leaf":"green"},{"at":59,"leaf":"green"},{"at":60,"leaf":"green"},{"at":61,"leaf":"green"},{"at":62,"leaf":"green"},{"at":63,"leaf":"green"},{"at":64,"leaf":"green"},{"at":65,"leaf":"green"},{"at":66,"leaf":"green"},{"at":67,"leaf":"green"},{"at":68,"leaf":"green"},{"at":69,"leaf":"green"},{"at":70,"leaf":"green"},{"at":71,"leaf":"green"},{"at":72,"leaf":"green"},{"at":73,"leaf":"green"},{"at":74,"leaf":"green"},{"at":75,"leaf":"green"},{"at":76,"leaf":"green"},{"at":77,"leaf":"green"},{"at":78,"leaf":"green"},{"at":79,"leaf":"green"},{"at":80,"leaf":"green"},{"at":81,"leaf":"green"},{"at":82,"leaf":"green"},{"at":83,"leaf":"green"},{"at":84,"leaf":"green"},{"at":85,"leaf":"green"},{"at":86,"leaf":"green"},{"at":87,"leaf":"green"},{"at":88,"leaf":"green"},{"at":89,"leaf":"green"},{"at":90,"leaf":"green"},{"at":91,"leaf":"green"},{"at":92,"leaf":"green"},{"at":93,"leaf":"green"},{"at":94,"leaf":"green"},{"at":95,"leaf":"green"},{"at":96,"leaf":"green"},{"at":97,"leaf":"green"},{"at":98,"leaf":"green"},{"at":99,"leaf":"green"},{"at":100,"leaf":"green"},{"at":101,"leaf":"green"},{"at":102,"leaf":"green"},{"at":103,"leaf":"green"},{"at":104,"leaf":"green"},{"at":105,"leaf":"green"},{"at":106,"leaf":"green"},{"at":107,"leaf":"green"},{"at":108,"leaf":"green"},{"at":109,"leaf":"green"},{"at":110,"leaf":"green"},{"at":111,"leaf":"green"},{"at":112,"leaf":"green"},{"at":113,"leaf":"green"},{"at":114,"leaf":"green"},{"at":115,"leaf":"green"},{"at":116,"leaf":"green"},{"at":117,"leaf":"green"},{"at":118,"leaf":"green"},{"at":119,"leaf":"green"},{"at":120,"leaf":"green"},{"at":121,"leaf":"green"},{"at":122,"leaf":"green"},{"at":123,"leaf":"green"},{"at":124,"leaf":"green"},{"at":125,"leaf":"green"},{"at":126,"leaf":"green"},{"at":127,"leaf":"green"},{"at":128,"leaf":"green"},{"at":129,"leaf":"green"},{"at":130,"leaf":"green"},{"at":131,"leaf":"green"},{"at":132,"leaf":"green"},{"at":133,"leaf":"green"},{"at":134,"leaf":"green"},{"at":135,"leaf":"green"},{"at":136,"leaf":"green"},{"at":137,"leaf":"green"},{"at":138,"leaf":"green"},{"at":139,"leaf":"green"},{"at":140,"leaf":"green"},{"at":141,"leaf":"green"},{"at":142,"leaf":"green"},{"at":143,"leaf":"green"},{"at":144,"leaf":"green"},{"at":145,"leaf":"green"},{"at":146,"leaf":"green"},{"at":147,"leaf":"green"},{"at":148,"leaf":"green"},{"at":149,"leaf":"green"}]}', '[{"by":"reader 0","says":"Fine","stars":3},{"by":"reader 1","says":"Fine","stars":3},{"by":"reader 2","says":"Fine","stars":3},{"by":"reader 3","says":"Fine","stars":3},{"by":"reader 4","says":"Fine","stars":3},{"by":"reader 8","says":"Fine","stars":3},{"by":"reader 9","says":"Fine","stars":3},{"by":"reader 10","says":"Fine","stars":3},{"by":"reader 11","says":"Fine","stars":3},{"by":"reader 12","says":"Fine","stars":3},{"by":"reader 13","says":"Fine","stars":3},{"by":"reader 14","says":"Fine","stars":3},{"by":"reader 15","says":"Fine","stars":3},{"by":"reader 16","says":"Fine","stars":3},{"by":"reader 17","says":"Fine","stars":3},{"by":"reader 18","says":"Fine","stars":3},{"by":"reader 19","says":"Fine","stars":3},{"by":"reader 20","says":"Fine","stars":3},{"by":"reader 21","says":"Fine","stars":3},{"by":"reader 22","says":"Fine","stars":3},{"by":"reader 23","says":"Fine","stars":3},{"by":"reader 24","says":"Fine","stars":3},{"by":"reader 25","says":"Fine","stars":3},{"by":"reader 26","says":"Fine","stars":3},{"by":"reader 27","says":"Fine","stars":3},{"by":"reader 28","says":"Fine","stars":3},{"by":"reader 29","says":"Fine","stars":3},{"by":"one","says":"Fine","stars":3},{"by":"two","says":"Fine","stars":3},{"by":"three","says":"Fine","stars":3},{"by":"reader 33","says":"Fine","stars":3},{"by":"reader 34","says":"Fine","stars":3},{"by":"reader 35","says":"Fine","stars":3},{"by":"reader 36","says":"Fine","stars":3},{"by":"reader 37","says":"Fine","stars":3},{"by":"reader 38","says":"Fine","stars":3},{"by":"reader 39","says":"Fine","stars":3},{"by":"reader 40","says":"Fine","stars":3},{"by":"reader 41","says":"Fine","stars":3},{"by":"reader 42","says":"Fine","stars":3},{"by":"reader 43","says":"Fine","stars":3},{"by":"reader 44","says":"Fine","stars":3},{"by":"reader 45","says":"Fine","stars":3},{"by":"reader 46","says":"Fine","stars":3},{"by":"reader 47","says":"Fine","stars":3},{"by":"reader 48","says":"Fine","stars":3},{"by":"reader 49","says":"Fine","stars":3},{"by":"reader 50","says":"Fine","stars":3},{"by":"reader 51","says":"Fine","stars":3},{"by":"reader 52","says":"Fine","stars":3},{"by":"reader 53","says":"Fine","stars":3},{"by":"reader 54","says":"Fine","stars":3},{"by":"reader 55","says":"Fine","stars":3},{"by":"reader 56","says":"Fine","stars":3},{"by":"reader 57","says":"Fine","stars":3},{"by":"reader 58","says":"Fine","stars":3},{"by":"reader 59","says":"Fine","stars":3},{"by":"reader 60","says":"Fine","stars":3},{"by":"reader 61","says":"Fine","stars":3},{"by":"reader 62","says":"Fine","stars":3},{"by":"reader 63","says":"Fine","stars":3},{"by":"reader 64","says":"Fine","stars":3},{"by":"reader 65","says":"Fine","stars":3},{"by":"reader 66","says":"Fine","stars":3},{"by":"reader 67","says":"Fine","stars":3},{"by":"reader 68","says":"Fine","stars":3},{"by":"reader 69","says":"Fine","stars":3},{"by":"reader 70","says":"Fine","stars":3},{"by":"reader 71","says":"Fine","stars":3},{"by":"reader 72","says":"Fine","stars":3},{"by":"reader 73","says":"Fine","stars":3},{"by":"reader 74","says":"Fine","stars":3},{"by":"reader 75","says":"Fine","stars":3},{"by":"reader 76","says":"Fine","stars":3},{"by":"reader 77","says":"Fine","stars":3},{"by":"reader 78","says":"Fine","stars":3},{"by":"reader 79","says":"Fine","stars":3},{"by":"reader 80","says":"Fine","stars":3},{"by":"reader 81","says":"Fine","stars":3},{"by":"reader 82","says":"Fine","stars":3},{"by":"reader 83","says":"Fine","stars":3},{"by":"reader 84","says":"Fine","stars":3},{"by":"reader 85","says":"Fine","stars":3},{"by":"reader 86","says":"Fine","stars":3},{"by":"reader 87","says":"Fine","stars":3},{"by":"reader 88","says":"Fine","stars":3},{"by":"reader 89","says":"Fine","stars":3},{"by":"reader 90","says":"Fine","stars":3},{"by":"reader 91","says":"Fine","stars":3},{"by":"reader 92","says":"Fine","stars":3},{"by":"reader 93","says":"Fine","stars":3},{"by":"reader 94","says":"Fine","stars":3},{"by":"reader 95","says":"Fine","stars":3},{"by":"reader 96","says":"Fine","stars":3},{"by":"reader 97","says":"Fine","stars":3},{"by":"reader 98","says":"Fine","stars":3},{"by":"reader 99","says":"Fine","stars":3}]', 'ann', '$12.50', 4, 11, 19);
INSERT INTO released_schema."Doc" VALUES ('small', '', '[]', '[]', '[]', NULL, '[{"by":"Bob","says":"Short","stars":3}]', NULL, '$1', NULL, 4, 21);


INSERT INTO released_schema."Doc_audience" VALUES ('large', 0, 'ann');
INSERT INTO released_schema."Doc_audience" VALUES ('large', 1, 'c''y 😀');
INSERT INTO released_schema."Doc_audience" VALUES ('large', 2, 'ann');


INSERT INTO released_schema."Sample" VALUES ('awkward', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 14, 15);
INSERT INTO released_schema."Sample" VALUES ('plain', 'three', -9007199254740991, 0.30000000000000004, 'NaN', 9223372036854775807, -0.000000000000000000001, false, '0099-12-31 23:59:59.999+00', 0.5, '\x00ff27', 'it''s', -1, '1', '{"__proto__":[1e-320],"constructor":{},"":"null"}', '{"when":"1969-12-31T23:59:59.999Z","big":null}', '["-Infinity",null,"NaN"]', '["",""]', '[""]', '[["__proto__",[]]]', '[["-9223372036854775808",[]]]', '{"kind":"box","side":1e+300}', '"https://example.com/?q=%27"', 13, 22);
INSERT INTO released_schema."Sample" VALUES ('absent', 'plain', 1, 0.5, 2, 3, 12.50, true, '2024-02-29 12:30:00.123+00', 90000, '\x0102', 'red', 2, '"1"', '{"b":1,"a":[null]}', '{"when":"1970-01-01T00:00:00.000Z","big":"1"}', '[1,2]', '["a","Bw=="]', '["z","a"]', '[["k",{"deep":true}]]', '[["5",["1970-01-01T00:00:00.001Z"]]]', '{"kind":"dot"}', '"https://example.com/"', 15, 23);


INSERT INTO released_schema."Scrap" VALUES ('plain', 'Shares an id with a sample', 8, 1);


INSERT INTO released_schema."Strict" VALUES ('r1', 'plain', 1, 0.5, 2, 3, 12.50, true, '2024-02-29 12:30:00.123+00', 90000, '\x0102', 'red', 2, '"1"', '{"b":1,"a":[null]}', '{"when":"1970-01-01T00:00:00.000Z","big":"1"}', '[1,2]', '["a","Bw=="]', '["z","a"]', '[["k",{"deep":true}]]', '[["5",["1970-01-01T00:00:00.001Z"]]]', '{"kind":"dot"}', '"https://example.com/"', 'r2', 9, 2);
INSERT INTO released_schema."Strict" VALUES ('r2', '=1+1 It''s "é"
\ 😀', -9007199254740991, 0.30000000000000004, 'NaN', 9223372036854775807, -0.000000000000000000001, false, '0099-12-31 23:59:59.999+00', 0.5, '\x00ff27', 'it''s', -1, '1', '{"__proto__":[1e-320],"constructor":{},"":"null"}', '{"when":"1969-12-31T23:59:59.999Z","big":null}', '["-Infinity",null,"NaN"]', '["",""]', '[""]', '[["__proto__",[]]]', '[["-9223372036854775808",[]]]', '{"kind":"box","side":1e+300}', '"https://example.com/?q=%27"', 'r1', 10, 3);


INSERT INTO released_schema._stagekit_meta VALUES (1, 3, 23, 0);


INSERT INTO released_schema._stagekit_schemas VALUES (1, '[{"name":"Person","fields":[{"name":"name","kind":"string","unique":true},{"name":"address","kind":"object","fields":[{"name":"street","kind":"string"}]},{"name":"left","kind":"int"},{"name":"right","kind":"int"},{"name":"createdAt","kind":"date","hasDefault":true},{"name":"updatedAt","kind":"date","hasDefault":true}],"inverses":[{"name":"docs","kind":"inverse","target":"Doc","of":"owner"}],"timestamps":true},{"name":"Doc","fields":[{"name":"text","kind":"string"},{"name":"lines","kind":"array","item":{"kind":"string"}},{"name":"counts","kind":"map","key":{"kind":"string"},"item":{"kind":"int"}},{"name":"tags","kind":"set","item":{"kind":"string"}},{"name":"tree","kind":"json"},{"name":"comments","kind":"array","item":{"kind":"object","fields":[{"name":"who","kind":"string"},{"name":"says","kind":"string"}]}},{"name":"owner","kind":"ref","target":"Person","optional":true,"onDelete":"clear"},{"name":"readers","kind":"refs","target":"Person","hasDefault":true,"onDelete":"clear"},{"name":"price","kind":"string"},{"name":"legacy","kind":"int","optional":true}],"inverses":[]},{"name":"Sample","fields":[{"name":"string","kind":"string","optional":true},{"name":"int","kind":"int","optional":true},{"name":"number","kind":"number","optional":true},{"name":"nonFinite","kind":"number","nonFinite":true,"optional":true},{"name":"bigint","kind":"bigint","optional":true},{"name":"decimal","kind":"decimal","optional":true},{"name":"boolean","kind":"boolean","optional":true},{"name":"date","kind":"date","optional":true},{"name":"duration","kind":"duration","optional":true},{"name":"bytes","kind":"bytes","optional":true},{"name":"word","kind":"enum","values":["red","it''s"],"optional":true},{"name":"level","kind":"enum","values":[-1,2],"optional":true},{"name":"mixed","kind":"enum","values":["1",1],"optional":true},{"name":"json","kind":"json","optional":true},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}],"optional":true},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true},"optional":true},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}],"optional":true},{"name":"set","kind":"set","item":{"kind":"string"},"optional":true},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"},"optional":true},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}},"optional":true},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]},"optional":true},{"name":"custom","kind":"custom","optional":true}],"inverses":[]},{"name":"Strict","fields":[{"name":"string","kind":"string"},{"name":"int","kind":"int"},{"name":"number","kind":"number"},{"name":"nonFinite","kind":"number","nonFinite":true},{"name":"bigint","kind":"bigint"},{"name":"decimal","kind":"decimal"},{"name":"boolean","kind":"boolean"},{"name":"date","kind":"date"},{"name":"duration","kind":"duration"},{"name":"bytes","kind":"bytes"},{"name":"word","kind":"enum","values":["red","it''s"]},{"name":"level","kind":"enum","values":[-1,2]},{"name":"mixed","kind":"enum","values":["1",1]},{"name":"json","kind":"json"},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}]},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true}},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}]},{"name":"set","kind":"set","item":{"kind":"string"}},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"}},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}}},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]}},{"name":"custom","kind":"custom"},{"name":"order by","kind":"ref","target":"Strict","onDelete":"restrict"}],"inverses":[]},{"name":"Scrap","fields":[{"name":"note","kind":"string"}],"inverses":[]}]');
INSERT INTO released_schema._stagekit_schemas VALUES (2, '[{"name":"Author","fields":[{"name":"fullName","kind":"string","unique":true,"renamedFrom":["name"]},{"name":"address","kind":"object","fields":[{"name":"road","kind":"string","renamedFrom":["street"]},{"name":"country","kind":"string","hasDefault":true,"default":"FR"}]},{"name":"right","kind":"int","renamedFrom":["left"]},{"name":"left","kind":"int","renamedFrom":["right"]},{"name":"rank","kind":"int","index":true,"hasDefault":true,"default":7},{"name":"createdAt","kind":"date","hasDefault":true},{"name":"updatedAt","kind":"date","hasDefault":true}],"inverses":[{"name":"docs","kind":"inverse","target":"Doc","of":"owner"}],"timestamps":true,"renamedFrom":["Person"]},{"name":"Doc","fields":[{"name":"text","kind":"string"},{"name":"lines","kind":"array","item":{"kind":"string"}},{"name":"counts","kind":"map","key":{"kind":"string"},"item":{"kind":"int"}},{"name":"tags","kind":"set","item":{"kind":"string"}},{"name":"tree","kind":"json"},{"name":"comments","kind":"array","item":{"kind":"object","fields":[{"name":"by","kind":"string","renamedFrom":["who"]},{"name":"says","kind":"string"}]}},{"name":"owner","kind":"ref","target":"Author","optional":true,"onDelete":"clear"},{"name":"readers","kind":"refs","target":"Author","hasDefault":true,"onDelete":"clear"},{"name":"price","kind":"string"},{"name":"legacy","kind":"int","optional":true}],"inverses":[]},{"name":"Sample","fields":[{"name":"string","kind":"string","optional":true},{"name":"int","kind":"int","optional":true},{"name":"number","kind":"number","optional":true},{"name":"nonFinite","kind":"number","nonFinite":true,"optional":true},{"name":"bigint","kind":"bigint","optional":true},{"name":"decimal","kind":"decimal","optional":true},{"name":"boolean","kind":"boolean","optional":true},{"name":"date","kind":"date","optional":true},{"name":"duration","kind":"duration","optional":true},{"name":"bytes","kind":"bytes","optional":true},{"name":"word","kind":"enum","values":["red","it''s"],"optional":true},{"name":"level","kind":"enum","values":[-1,2],"optional":true},{"name":"mixed","kind":"enum","values":["1",1],"optional":true},{"name":"json","kind":"json","optional":true},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}],"optional":true},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true},"optional":true},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}],"optional":true},{"name":"set","kind":"set","item":{"kind":"string"},"optional":true},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"},"optional":true},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}},"optional":true},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]},"optional":true},{"name":"custom","kind":"custom","optional":true}],"inverses":[]},{"name":"Strict","fields":[{"name":"string","kind":"string"},{"name":"int","kind":"int"},{"name":"number","kind":"number"},{"name":"nonFinite","kind":"number","nonFinite":true},{"name":"bigint","kind":"bigint"},{"name":"decimal","kind":"decimal"},{"name":"boolean","kind":"boolean"},{"name":"date","kind":"date"},{"name":"duration","kind":"duration"},{"name":"bytes","kind":"bytes"},{"name":"word","kind":"enum","values":["red","it''s"]},{"name":"level","kind":"enum","values":[-1,2]},{"name":"mixed","kind":"enum","values":["1",1]},{"name":"json","kind":"json"},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}]},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true}},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}]},{"name":"set","kind":"set","item":{"kind":"string"}},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"}},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}}},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]}},{"name":"custom","kind":"custom"},{"name":"order by","kind":"ref","target":"Strict","onDelete":"restrict"}],"inverses":[]},{"name":"Scrap","fields":[{"name":"note","kind":"string"}],"inverses":[]}]');
INSERT INTO released_schema._stagekit_schemas VALUES (3, '[{"name":"Author","fields":[{"name":"fullName","kind":"string","unique":true,"renamedFrom":["name"]},{"name":"address","kind":"object","fields":[{"name":"road","kind":"string","renamedFrom":["street"]},{"name":"country","kind":"string","hasDefault":true,"default":"FR"}]},{"name":"right","kind":"int","renamedFrom":["left"]},{"name":"left","kind":"int","renamedFrom":["right"]},{"name":"rank","kind":"int","index":true,"hasDefault":true,"default":7},{"name":"createdAt","kind":"date","hasDefault":true},{"name":"updatedAt","kind":"date","hasDefault":true}],"inverses":[{"name":"docs","kind":"inverse","target":"Doc","of":"owner"}],"timestamps":true,"renamedFrom":["Person"]},{"name":"Doc","fields":[{"name":"body","kind":"string","renamedFrom":["text"]},{"name":"lines","kind":"array","item":{"kind":"string"}},{"name":"counts","kind":"map","key":{"kind":"string"},"item":{"kind":"int"}},{"name":"tags","kind":"set","item":{"kind":"string"}},{"name":"tree","kind":"json"},{"name":"comments","kind":"array","item":{"kind":"object","fields":[{"name":"by","kind":"string","renamedFrom":["who"]},{"name":"says","kind":"string"},{"name":"stars","kind":"int","hasDefault":true,"default":3}]}},{"name":"owner","kind":"ref","target":"Author","optional":true,"onDelete":"clear"},{"name":"audience","kind":"refs","target":"Author","renamedFrom":["readers"],"hasDefault":true,"onDelete":"clear"},{"name":"price","kind":"string"},{"name":"legacy","kind":"int","optional":true}],"inverses":[]},{"name":"Sample","fields":[{"name":"string","kind":"string","optional":true},{"name":"int","kind":"int","optional":true},{"name":"number","kind":"number","optional":true},{"name":"nonFinite","kind":"number","nonFinite":true,"optional":true},{"name":"bigint","kind":"bigint","optional":true},{"name":"decimal","kind":"decimal","optional":true},{"name":"boolean","kind":"boolean","optional":true},{"name":"date","kind":"date","optional":true},{"name":"duration","kind":"duration","optional":true},{"name":"bytes","kind":"bytes","optional":true},{"name":"word","kind":"enum","values":["red","it''s"],"optional":true},{"name":"level","kind":"enum","values":[-1,2],"optional":true},{"name":"mixed","kind":"enum","values":["1",1],"optional":true},{"name":"json","kind":"json","optional":true},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}],"optional":true},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true},"optional":true},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}],"optional":true},{"name":"set","kind":"set","item":{"kind":"string"},"optional":true},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"},"optional":true},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}},"optional":true},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]},"optional":true},{"name":"custom","kind":"custom","optional":true}],"inverses":[]},{"name":"Strict","fields":[{"name":"string","kind":"string"},{"name":"int","kind":"int"},{"name":"number","kind":"number"},{"name":"nonFinite","kind":"number","nonFinite":true},{"name":"bigint","kind":"bigint"},{"name":"decimal","kind":"decimal"},{"name":"boolean","kind":"boolean"},{"name":"date","kind":"date"},{"name":"duration","kind":"duration"},{"name":"bytes","kind":"bytes"},{"name":"word","kind":"enum","values":["red","it''s"]},{"name":"level","kind":"enum","values":[-1,2]},{"name":"mixed","kind":"enum","values":["1",1]},{"name":"json","kind":"json"},{"name":"object","kind":"object","fields":[{"name":"when","kind":"date"},{"name":"big","kind":"bigint","optional":true}]},{"name":"array","kind":"array","item":{"kind":"number","nonFinite":true,"optional":true}},{"name":"tuple","kind":"tuple","items":[{"kind":"string"},{"kind":"bytes"}]},{"name":"set","kind":"set","item":{"kind":"string"}},{"name":"map","kind":"map","key":{"kind":"string"},"item":{"kind":"json"}},{"name":"keyed","kind":"map","key":{"kind":"bigint"},"item":{"kind":"array","item":{"kind":"date"}}},{"name":"union","kind":"union","tag":"kind","variants":{"dot":[],"box":[{"name":"side","kind":"number"}]}},{"name":"custom","kind":"custom"},{"name":"order by","kind":"ref","target":"Strict","onDelete":"restrict"}],"inverses":[]},{"name":"Label","fields":[{"name":"text","kind":"string"}],"inverses":[]},{"name":"Scrap","fields":[{"name":"note","kind":"string"}],"inverses":[]}]');


ALTER TABLE ONLY released_schema."Author"
    ADD CONSTRAINT "Author_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema."Doc_audience"
    ADD CONSTRAINT "Doc_audience_pkey" PRIMARY KEY (source, "position");


ALTER TABLE ONLY released_schema."Doc"
    ADD CONSTRAINT "Doc_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema."Label"
    ADD CONSTRAINT "Label_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema."Sample"
    ADD CONSTRAINT "Sample_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema."Scrap"
    ADD CONSTRAINT "Scrap_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema."Strict"
    ADD CONSTRAINT "Strict_pkey" PRIMARY KEY (id);


ALTER TABLE ONLY released_schema._stagekit_commits
    ADD CONSTRAINT _stagekit_commits_pkey PRIMARY KEY (revision);


ALTER TABLE ONLY released_schema."Author"
    ADD CONSTRAINT "_stagekit_index:Author.fullName" EXCLUDE USING hash ("fullName" WITH =);


ALTER TABLE ONLY released_schema._stagekit_meta
    ADD CONSTRAINT _stagekit_meta_pkey PRIMARY KEY (format);


ALTER TABLE ONLY released_schema._stagekit_migrations
    ADD CONSTRAINT _stagekit_migrations_pkey PRIMARY KEY (name);


ALTER TABLE ONLY released_schema._stagekit_removals
    ADD CONSTRAINT _stagekit_removals_pkey PRIMARY KEY (model, id, revision);


ALTER TABLE ONLY released_schema._stagekit_schemas
    ADD CONSTRAINT _stagekit_schemas_pkey PRIMARY KEY (version);


CREATE INDEX "_stagekit_index:Author.rank" ON released_schema."Author" USING btree (rank);


CREATE INDEX "_stagekit_index:Doc.owner" ON released_schema."Doc" USING btree (owner);


CREATE INDEX "_stagekit_index:Doc_audience.target" ON released_schema."Doc_audience" USING btree (target);


CREATE INDEX "_stagekit_index:Strict.order by" ON released_schema."Strict" USING btree ("order by");


ALTER TABLE ONLY released_schema."Doc"
    ADD CONSTRAINT "_stagekit_ref:Doc.owner" FOREIGN KEY (owner) REFERENCES released_schema."Author"(id) DEFERRABLE INITIALLY DEFERRED;


ALTER TABLE ONLY released_schema."Doc_audience"
    ADD CONSTRAINT "_stagekit_ref:Doc_audience.source" FOREIGN KEY (source) REFERENCES released_schema."Doc"(id) DEFERRABLE INITIALLY DEFERRED;


ALTER TABLE ONLY released_schema."Doc_audience"
    ADD CONSTRAINT "_stagekit_ref:Doc_audience.target" FOREIGN KEY (target) REFERENCES released_schema."Author"(id) DEFERRABLE INITIALLY DEFERRED;


ALTER TABLE ONLY released_schema."Strict"
    ADD CONSTRAINT "_stagekit_ref:Strict.order by" FOREIGN KEY ("order by") REFERENCES released_schema."Strict"(id) DEFERRABLE INITIALLY DEFERRED;


