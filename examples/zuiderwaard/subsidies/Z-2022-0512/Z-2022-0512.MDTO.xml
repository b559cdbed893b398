<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2022-0512</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Subsidie voor het dak van speeltuin Het Kraaiennest</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Looptijd zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2022-10</dekkingInTijdBegindatum>
			<dekkingInTijdEinddatum>2023-09</dekkingInTijdEinddatum>
		</dekkingInTijd>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2022-10-03</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Samenleving</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Bevriezing</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2023-09-11</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Samenleving</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Tijdelijk te bewaren</begripLabel>
			<begripCode>V</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<bewaartermijn>
			<termijnTriggerStartLooptijd>
				<begripLabel>Vaststelling van de subsidie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</termijnTriggerStartLooptijd>
			<termijnStartdatumLooptijd>2023-09-11</termijnStartdatumLooptijd>
			<termijnLooptijd>P7Y</termijnLooptijd>
			<termijnEinddatum>2030-09-11</termijnEinddatum>
		</bewaartermijn>
		<informatiecategorie>
			<begripLabel>Subsidie</begripLabel>
			<begripCode>8.1.7</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Selectielijst gemeenten en intergemeentelijke organen 2020</verwijzingNaam>
			</begripBegrippenlijst>
		</informatiecategorie>
		<isOnderdeelVan>
			<verwijzingNaam>Subsidies</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-3</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Eindafrekening van het dak van Het Kraaiennest</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2023-1204</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<betrokkene>
			<betrokkeneTypeRelatie>
				<begripLabel>Indiener</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (betrokkene) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</betrokkeneTypeRelatie>
			<betrokkeneActor>
				<verwijzingNaam>Speeltuinvereniging Het Kraaiennest</verwijzingNaam>
			</betrokkeneActor>
		</betrokkene>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
